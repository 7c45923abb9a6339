import { createHash } from 'node:crypto';
import { ArrayTaskQueue, Piscina, queueOptionsSymbol } from 'piscina';
import type { ResultOf, Task } from './task.js';
import type { PackedScenario, ThreadTask } from './thread.js';
import { bundledPath } from '../../grid/package.js';

export type Pool = Piscina<ThreadTask, ResultOf<Task>>;

/** Spread into a task, this puts it before those without. */
export const URGENT = { [queueOptionsSymbol]: {} };

class UrgentFirst extends ArrayTaskQueue {
  override shift(): ReturnType<ArrayTaskQueue['shift']> {
    const urgent = this.tasks.findIndex((task) => task[queueOptionsSymbol] !== null);
    return this.tasks.splice(Math.max(0, urgent), 1).at(0) ?? null;
  }
}

/** One thread starts at once, to be ready when the input has been read, and the others when there is work for them. */
export function createPool(threads: number): Pool {
  const pool: Pool = new Piscina({
    filename: bundledPath('dist/study/workers/thread.js'),
    minThreads: 1,
    maxThreads: threads,
    idleTimeout: Infinity,
    // By default a task that finds no free thread goes to the back, where some runs would wait for all others to end.
    stricterFIFO: true,
    taskQueue: new UrgentFirst(),
    // Node lets garbage pile up in proportion to this limit, which by default follows the machine's memory.
    // A model is built of many small objects, which a large young generation saves from being copied again and again.
    resourceLimits: { maxOldGenerationSizeMb: 2000, maxYoungGenerationSizeMb: 144 },
  });
  // A thread that dies fails its own task. Without a listener, one that dies idle would end the process.
  return pool.on('error', () => undefined);
}

export function share(serialized: Uint8Array): PackedScenario {
  const bytes = new Uint8Array(new SharedArrayBuffer(serialized.length));
  bytes.set(serialized);
  return { id: createHash('sha256').update(serialized).digest('hex'), bytes };
}
