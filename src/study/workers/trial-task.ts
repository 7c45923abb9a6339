import { HOURS_PER_DAY } from '../../grid/calendar.js';
import type { Commitment } from '../../policies/policy.js';
import { createContext, firstState } from '../../simulation/context.js';
import type { AtGate } from '../../simulation/events.js';
import type { Scenario } from '../../simulation/scenario.js';
import { operateBatch } from '../../simulation/trials/batch.js';
import type { Tally } from '../../simulation/trials/tally.js';
import { toOperationProfile, type TrialProfile } from '../day-profile.js';
import type { DayTask } from './day-task.js';

/** One batch of the trials of a day that has been planned. */
export interface TrialTask extends DayTask {
  readonly commitment: Commitment;
  readonly atGate?: AtGate;
  readonly batch: number;
}

export interface TrialResult {
  readonly tally: Tally;
  readonly worst: TrialProfile;
}

export async function runTrials(scenario: Scenario, task: TrialTask): Promise<TrialResult> {
  const day = {
    midnight: scenario.startHour + task.day * HOURS_PER_DAY,
    before: task.carried?.state ?? firstState(scenario),
    auditMemory: task.carried?.audit,
    commitment: task.commitment,
    atGate: task.atGate,
  };
  const { tally, trials } = await operateBatch(await createContext(scenario, task), day, task.batch);
  const { number, chance, figures, events } = trials.reduce((worst, trial) =>
    trial.figures.totalCost > worst.figures.totalCost ? trial : worst,
  );
  return {
    tally,
    worst: { number, chance, totalCost: figures.totalCost, ...toOperationProfile(scenario.system, events) },
  };
}
