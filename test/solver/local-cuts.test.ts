import { expect, test } from 'vitest';
import { loadHighs } from '../../src/solver/highs.js';
import { LocalCuts } from '../../src/solver/local-cuts.js';
import { Problem } from '../../src/solver/problem.js';
import { Relaxation } from '../../src/solver/relaxation.js';
import { createSearch } from '../../src/solver/search.js';
import { DEFAULT_SEARCH } from '../../src/solver/settings.js';
import { Sum } from '../../src/solver/sum.js';
import { dice } from '../support/random-system.js';
import { expectAtMost, expectNear, range, sum } from '../support/simulation.js';

const highs = await loadHighs();
const SHED_COST = 150;

/** Kinds of alike plants meet a demand in each hour, and pay for each plant that comes online. */
function randomDay(seed, hours) {
  const { between, pick } = dice(`local ${seed}`);
  const kinds = range(3).map(() => ({
    count: pick([1, 2]),
    size: between(15, 70),
    noLoad: between(100, 900),
    price: between(5, 40),
    start: between(0, 300),
  }));
  return { kinds, demands: range(hours).map(() => between(10, 140)) };
}

function problemOf({ kinds, demands }) {
  const problem = new Problem();
  const supplies = demands.map((demand) => Sum.of(problem.addColumn(0, demand, SHED_COST)));
  for (const { count, size, noLoad, price, start } of kinds) {
    const online = demands.map(() => problem.addColumn(0, count, noLoad, true));
    problem.chains.push({ columns: online, weight: size });
    online.forEach((now, hour) => {
      const output = problem.addColumn(0, count * size, price);
      problem.atMost(Sum.of(output).add(now, -size), 0);
      const starts = Sum.of(problem.addColumn(0, count, start)).add(now, -1);
      problem.atLeast(hour > 0 ? starts.add(online[hour - 1]) : starts, 0);
      supplies[hour].add(output);
    });
  }
  demands.forEach((demand, hour) => problem.addRow(demand, supplies[hour], demand));
  return problem;
}

const statesOf = (kinds) =>
  kinds.reduce((all, { count }) => all.flatMap((state) => range(count + 1).map((own) => [...state, own])), [[]]);

/** By the merit order. */
function hourCost(kinds, demand, before, state) {
  let left = demand;
  const order = [...kinds.keys()].sort((one, other) => kinds[one].price - kinds[other].price);
  const costs = order.map((kind) => {
    const { size, noLoad, price, start } = kinds[kind];
    const output = Math.min(left, state[kind] * size);
    left -= output;
    return price * output + noLoad * state[kind] + start * Math.max(0, state[kind] - before[kind]);
  });
  return sum(costs) + SHED_COST * left;
}

/** By dynamic programming over the counts. */
function optimumOf({ kinds, demands }) {
  const states = statesOf(kinds);
  const last = demands.reduce(
    (costs, demand) =>
      states.map((state) =>
        Math.min(...states.map((before, at) => costs[at] + hourCost(kinds, demand, before, state))),
      ),
    states.map((_, at) => (at === 0 ? 0 : Infinity)),
  );
  return Math.min(...last);
}

/** Returns the last bound. */
function cutToTheEnd(problem, relaxation) {
  const cuts = new LocalCuts(problem);
  let solution = relaxation.solve();
  for (let round = 0; round < 15 && cuts.add(solution.values, relaxation.held); round++) solution = relaxation.solve();
  return solution.objective;
}

test('a cut makes a plant whole where a sliver of it would do', () => {
  const problem = problemOf({ kinds: [{ count: 1, size: 100, noLoad: 1000, price: 10, start: 0 }], demands: [20] });
  const relaxation = new Relaxation(highs, problem);
  expectNear(relaxation.solve().objective, 0.2 * 1000 + 20 * 10);
  expectNear(cutToTheEnd(problem, relaxation), 1000 + 20 * 10, 0.01);
});

test('local cuts close most of the gap, and change the cost of no whole choice', () => {
  let [gaps, closed] = [0, 0];
  for (const seed of range(12)) {
    const day = randomDay(seed, 2);
    const problem = problemOf(day);
    const relaxation = new Relaxation(highs, problem);
    const relaxed = relaxation.solve().objective;
    closed += cutToTheEnd(problem, relaxation) - relaxed;
    gaps += optimumOf(day) - relaxed;
    const states = statesOf(day.kinds);
    for (const [first, second] of states.flatMap((one) => states.map((other) => [one, other]))) {
      const fixed = problem.chains.flatMap(({ columns }, kind) =>
        [first, second].map((state, hour) => ({ column: columns[hour], lower: state[kind], upper: state[kind] })),
      );
      const cost =
        hourCost(day.kinds, day.demands[0], states[0], first) + hourCost(day.kinds, day.demands[1], first, second);
      expectNear(relaxation.solve(fixed).objective, cost, 1e-4);
    }
    relaxation.release();
  }
  expect(closed).toBeGreaterThan(0.7 * gaps);
});

test('over days long enough for windows, the search brackets the optimum within its gap [slow]', async () => {
  for (const gap of [0.002, 0.02]) {
    const search = await createSearch({ ...DEFAULT_SEARCH, gap });
    for (const seed of range(8)) {
      const day = randomDay(seed, 30);
      const [{ proof }, optimum] = [search(problemOf(day)), optimumOf(day)];
      expectAtMost(proof.bound, optimum);
      expectAtMost(optimum, proof.objective);
      expectAtMost(proof.objective, optimum / (1 - gap));
    }
  }
});
