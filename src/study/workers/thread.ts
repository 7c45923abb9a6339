import { deserialize } from 'node:v8';
import type { Scenario } from '../../simulation/scenario.js';
import { runDay, type DayResult, type DayTask } from './day-task.js';

/** A scenario as bytes that threads share. It is plain data, so unpacking it runs no code. */
export interface PackedScenario {
  readonly id: string;
  readonly bytes: Uint8Array;
}

export interface ThreadTask {
  readonly packed: PackedScenario;
  readonly task: DayTask;
}

/** Kept because shift factors are cached with the system that they belong to. */
let last: { id: string; scenario: Scenario } | undefined;

export default function runInThread({ packed, task }: ThreadTask): Promise<DayResult> {
  if (last?.id !== packed.id) last = { id: packed.id, scenario: deserialize(packed.bytes) as Scenario };
  return runDay(last.scenario, task);
}
