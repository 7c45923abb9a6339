import { Problem } from '../../solver/problem.js';
import type { Search } from '../../solver/search.js';
import { Sum } from '../../solver/sum.js';
import { addChains } from '../search-aids/chains.js';
import { addCommitment } from '../units/commitment.js';
import { readOnline } from '../units/fleet.js';
import type { UnitWindow } from '../units/unit-window.js';

/** Of the schedules that the unit can keep, the one that earns most, given what each hour online is worth. */
export function bestSchedule(window: UnitWindow, worth: readonly number[], search: Search): boolean[] {
  const problem = new Problem();
  const commitment = addCommitment(problem, window);
  addChains(problem, [commitment]);
  commitment.online.forEach((column, hour) => problem.addCost(Sum.of(column, -worth[hour])));
  return readOnline([commitment], search(problem).solution.values)[0];
}
