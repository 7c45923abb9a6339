import type { Piscina } from 'piscina';
import { solveSubproblem, type solveInThread, type Subproblem, type SubproblemAnswer } from './subproblem.js';
import { bundledPath } from '../../grid/package.js';
import { currentDeadline } from '../../solver/deadline.js';

let lentThreads = 1;
let helpers: Piscina<Parameters<typeof solveInThread>[0], SubproblemAnswer> | undefined;

/** How many threads this one may keep busy from now on. It changes no result. */
export function lendThreads(count: number): void {
  lentThreads = count;
}

/** This thread waits meanwhile, so that the helpers take the place of it and of the idle workers. */
export async function solveSubproblems(subproblems: readonly Subproblem[]): Promise<SubproblemAnswer[]> {
  if (lentThreads <= 1) {
    const answers: SubproblemAnswer[] = [];
    for (const subproblem of subproblems) answers.push(await solveSubproblem(subproblem));
    return answers;
  }
  if (helpers?.maxThreads !== lentThreads) {
    void helpers?.destroy();
    helpers = new (await import('piscina')).Piscina({
      filename: bundledPath('dist/policies/stochastic/subproblem.js'),
      name: 'solveInThread',
      minThreads: 0,
      maxThreads: lentThreads,
      idleTimeout: Infinity,
    });
  }
  const pool = helpers;
  return Promise.all(subproblems.map((subproblem) => pool.run({ subproblem, deadline: currentDeadline() })));
}
