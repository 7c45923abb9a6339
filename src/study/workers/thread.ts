import { Console } from 'node:console';
import { deserialize } from 'node:v8';
import { Piscina } from 'piscina';
import type { ScenarioAnswer, ScenarioJob, SolveScenarios } from '../../policies/stochastic/subproblem.js';
import type { Scenario } from '../../simulation/scenario.js';
import { runTask, type ResultOf, type Task } from './task.js';

/** A scenario as bytes that threads share. It is plain data, so unpacking it runs no code. */
export interface PackedScenario {
  readonly id: string;
  readonly bytes: Uint8Array;
}

export interface ThreadTask {
  readonly packed: PackedScenario;
  readonly task: Task;
}

// What a user's policy logs must not get into the JSON on standard output.
// eslint-disable-next-line no-restricted-properties
globalThis.console = new Console(process.stderr);

/** Kept because shift factors are cached with the system that they belong to. */
let last: { id: string; scenario: Scenario } | undefined;

export default function runInThread({ packed, task }: ThreadTask): Promise<ResultOf<Task>> {
  if (last?.id !== packed.id) last = { id: packed.id, scenario: deserialize(packed.bytes) as Scenario };
  return runTask(last.scenario, task, (task.threads ?? 1) > 1 ? onHelpers(task.threads ?? 1) : undefined);
}

let helpers: Piscina<ScenarioJob, ScenarioAnswer> | undefined;

/** This thread waits meanwhile, so that the helpers take the place of it and of the idle workers. */
function onHelpers(threads: number): SolveScenarios {
  return (jobs) => {
    if (helpers?.maxThreads !== threads) {
      void helpers?.destroy();
      const filename = new URL('../../policies/stochastic/subproblem.js', import.meta.url).href;
      helpers = new Piscina({
        filename,
        name: 'solveScenario',
        minThreads: 0,
        maxThreads: threads,
        idleTimeout: Infinity,
      });
    }
    const pool = helpers;
    return Promise.all(jobs.map((job) => pool.run(job)));
  };
}
