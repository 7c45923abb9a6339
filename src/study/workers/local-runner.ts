import { setImmediate as nextTurn } from 'node:timers/promises';
import { serialize } from 'node:v8';
import type { Scenario } from '../../simulation/scenario.js';
import { share, URGENT, type Pool } from './pool.js';
import { isUrgent, type ResultOf, type Runner, type Task } from './task.js';

export function runLocally(scenarios: readonly Scenario[], pool: Pool): Runner {
  const packed = scenarios.map((scenario) => share(serialize(scenario)));
  let underWay = 0;
  const run = async <Given extends Task>(task: Given): Promise<ResultOf<Given>> => {
    underWay += 1;
    // Runs that begin together all get counted first.
    await nextTurn();
    const lent = Math.floor(pool.maxThreads / underWay);
    const given = { packed: packed[task.scenarioIndex], task, threads: lent, ...(isUrgent(task) && URGENT) };
    return (pool.run(given) as Promise<ResultOf<Given>>).finally(() => (underWay -= 1));
  };
  return { width: 2 * pool.maxThreads, run, close: () => pool.destroy() };
}
