import type { SolveScenarios } from '../../policies/stochastic/subproblem.js';
import type { Scenario } from '../../simulation/scenario.js';
import { runDay, type DayResult, type DayTask } from './day-task.js';
import { runTrials, type TrialResult, type TrialTask } from './trial-task.js';

/**
 * A unit of work. A worker remembers nothing from one to the next, so it cannot matter which worker takes it, or whether
 * the study was stopped before it.
 */
export type Task = DayTask | TrialTask;

export type ResultOf<Given extends Task> = Given extends TrialTask ? TrialResult : DayResult;

/** Threads on this machine, or a queue that other machines serve. */
export interface Runner {
  run<Given extends Task>(task: Given): Promise<ResultOf<Given>>;
  /** Abandons whatever is under way. */
  close(): Promise<void>;
}

export function runTask(scenario: Scenario, task: Task, solveScenarios?: SolveScenarios): Promise<ResultOf<Task>> {
  return 'batch' in task ? runTrials(scenario, task, solveScenarios) : runDay(scenario, task, solveScenarios);
}
