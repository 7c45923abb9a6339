import { expect, test } from 'vitest';
import { topologyOf } from '../../src/grid/topology.js';
import { factorise } from '../../src/grid/sparse-lu.js';
import { loadHighs, statusOf, withModel } from '../../src/solver/highs.js';
import { EXACT, Kernel, STATUS } from '../../src/solver/kernel.js';
import { Problem } from '../../src/solver/problem.js';
import { Relaxation } from '../../src/solver/relaxation.js';
import { rescue } from '../../src/solver/rescue.js';
import { tightenedRoot } from '../../src/solver/root.js';
import { createSearch } from '../../src/solver/search.js';
import { DEFAULT_SEARCH } from '../../src/solver/settings.js';
import { Sum } from '../../src/solver/sum.js';
import { dice } from '../support/random-system.js';
import { expectAtMost, expectNear, range, sum } from '../support/simulation.js';
import { SearchState } from '../../src/solver/search-state.js';

const highs = await loadHighs();

/** Undefined if nothing is feasible. */
function highsOptimum(problem, restrictions = []) {
  const bounds = { lower: [...problem.lower], upper: [...problem.upper] };
  for (const { column, lower, upper } of restrictions) {
    bounds.lower[column] = Math.max(bounds.lower[column], lower);
    bounds.upper[column] = Math.min(bounds.upper[column], upper);
  }
  return withModel(highs, problem, { integer: false, bounds }, (model) => {
    model.run();
    return statusOf(highs, model) === 'optimal' ? model.getObjectiveValue() : undefined;
  });
}

/** Rows are laid around a point, so that it is feasible. Small whole entries make ties, and so degenerate bases. */
function randomLinearProblem(seed) {
  const { between, pick } = dice(seed);
  const problem = new Problem();
  const columns = range(pick([8, 40, 120])).map(() =>
    pick([
      () => problem.addColumn(0, between(5, 300), pick([0, 1, between(-50, 50)])),
      () => problem.addColumn(between(-9, 0), 5, between(-5, 5)),
      () => problem.addColumn(0, Infinity, pick([1, 5000])),
      () => problem.addColumn(-Infinity, Infinity),
    ])(),
  );
  const point = Float64Array.from(problem.cost, () => pick([0, between(0, 5)]));
  for (let row = 0; row < columns.length; row++) {
    const terms = range(pick([2, 3, 7])).reduce(
      (all) => all.add(pick(columns), pick([1, -1, between(-90, 90)])),
      new Sum(),
    );
    const level = terms.valueAt(point);
    problem.addRow(level - pick([0, 2, Infinity]), terms, level + pick([0, 3, Infinity]));
  }
  return { problem, columns };
}

test('the simplex method agrees with HiGHS while bounds change, rows join and bases are restored', () => {
  const endings = { optimal: 0, infeasible: 0, rescued: 0 };
  for (const seed of range(30)) {
    const { between, pick } = dice(`changes ${seed}`);
    const { problem, columns } = randomLinearProblem(seed);
    const relaxation = new Relaxation(highs, problem);
    const bases = [];
    for (const step of range(6)) {
      const restrictions = range(step).map(() => ({
        column: pick(columns),
        lower: between(-1, 3),
        upper: between(3, 6),
      }));
      if (step % 2) problem.addRow(-Infinity, Sum.of(pick(columns)).add(pick(columns), 2), between(3, 20));
      if (step % 3 === 2 && bases.length > 0) relaxation.restoreBasis(pick(bases));
      const [solution, optimum] = [relaxation.solve(restrictions), highsOptimum(problem, restrictions)];
      expect(solution === undefined, `seed ${seed}, step ${step}`).toBe(optimum === undefined);
      endings[solution ? 'optimal' : 'infeasible'] += 1;
      if (!solution) continue;
      bases.push(solution.basis);
      expectNear(solution.objective, optimum, 1e-5 + 1e-7 * Math.abs(optimum));
      expectAtMost(relaxation.solve(restrictions, { accuracy: 0.01, cutoff: Infinity }).objective, optimum);
    }
    endings.rescued += relaxation.rescues;
    relaxation.release();
  }
  expect(endings.optimal).toBeGreaterThan(60);
  expect(endings.infeasible).toBeGreaterThan(10);
  expect(endings.rescued).toBeLessThan(5);
});

test('a solve is the same to the last digit in memory that other problems have used', () => {
  const solved = (seed) => {
    const relaxation = new Relaxation(highs, randomLinearProblem(seed).problem);
    return { relaxation, result: [relaxation.solve()?.values, relaxation.effort] };
  };
  // This one takes whatever memory is spare, so that the others get their own.
  solved(0);
  const fresh = range(12).map((seed) => solved(seed).result);
  for (const seed of range(12).reverse()) {
    const { relaxation, result } = solved(seed);
    relaxation.release();
    expect(result).toEqual(fresh[seed]);
  }
});

test('after HiGHS has taken over, the simplex method goes on from its basis', () => {
  const { problem } = randomLinearProblem(3);
  const simplex = new Kernel(problem, true);
  const exact = { accuracy: 0, cutoff: Infinity };
  const { objective } = rescue(highs, problem, [], simplex);
  expect(simplex.solve(exact)).toBe('optimal');
  expectNear(simplex.read(exact).objective, objective);
  expect(simplex.iterations).toBeLessThan(problem.rows.length / 4);
});

test('HiGHS takes over without the cuts, and its duals and basis are those of the right rows', () => {
  const problem = new Problem();
  const [cheap, dear] = [problem.addColumn(0, 10, 1), problem.addColumn(0, 10, 3)];
  problem.addRow(4, Sum.of(dear), Infinity, 'cut');
  problem.addRow(12, Sum.of(cheap).add(dear), Infinity);
  const simplex = new Kernel(problem, true);
  const { objective, duals } = rescue(highs, problem, [], simplex);
  expectNear(objective, 10 * 1 + 2 * 3);
  expect([...duals]).toEqual([0, 3]);
  const exact = { accuracy: 0, cutoff: Infinity };
  expect(simplex.solve(exact)).toBe('optimal');
  expectNear(simplex.read(exact).objective, 8 * 1 + 4 * 3);
  expect(simplex.iterations).toBe(1);
});

test('a basis takes back the rows that have left since it was saved', () => {
  const problem = new Problem();
  const [cheap, dear] = [problem.addColumn(0, 10, 1), problem.addColumn(0, 10, 3)];
  const cut = problem.addRow(4, Sum.of(dear).add(cheap, 0.1), Infinity, 'cut');
  problem.addRow(12, Sum.of(cheap).add(dear), Infinity);
  const relaxation = new Relaxation(highs, problem);
  const first = relaxation.solve();
  const wellWithin = [{ column: dear, lower: 8, upper: 10 }];
  relaxation.solve(wellWithin);
  expect(relaxation.dropSlackRows(2)).toBe(false);
  relaxation.solve(wellWithin);
  expect(relaxation.dropSlackRows(2)).toBe(true);
  expect(relaxation.held).not.toContain(cut);
  relaxation.restoreBasis(first.basis);
  // Both rows bind, so 0.9 x cheap = 8.
  expectNear(relaxation.solveOnce([]).objective, 80 / 9 + 3 * (12 - 80 / 9));
});

test('the simplex method reaches the optimum from any choice of basic variables, singular or not', () => {
  for (const seed of range(20)) {
    const { problem } = randomLinearProblem(seed);
    const { pick } = dice(`basis ${seed}`);
    const simplex = new Kernel(problem, true);
    const statuses = Int8Array.from(range(problem.cost.length + problem.rows.length), () =>
      pick(Object.values(STATUS)),
    );
    simplex.restore({ statuses, edgeWeights: new Float32Array(statuses.length).fill(1) });
    const exact = { accuracy: 0, cutoff: Infinity };
    expect(simplex.solve(exact), `seed ${seed}`).toBe('optimal');
    const optimum = highsOptimum(problem);
    expectNear(simplex.read(exact).objective, optimum, 1e-5 + 1e-7 * Math.abs(optimum));
    simplex.release();
  }
});

test('rows of hundreds of terms, which start as prices, hold in the end and have the duals of the merit order', () => {
  for (const seed of range(3)) {
    const { between } = dice(`wide ${seed}`);
    const problem = new Problem();
    const plants = range(700).map(() => ({ size: between(1, 9), price: between(-5, 80) }));
    const demands = range(3).map(() => between(100, 3000));
    const outputs = demands.map(() => plants.map(({ size, price }) => problem.addColumn(0, size, price)));
    const totalOf = (columns) => columns.reduce((all, column) => all.add(column), new Sum());
    demands.forEach((demand, hour) => problem.addRow(demand, totalOf(outputs[hour]), demand));
    const free = new Relaxation(highs, problem).solve();
    const order = plants.toSorted((left, right) => left.price - right.price);
    demands.forEach((demand, hour) => {
      let left = demand;
      expectNear(free.dualOf(hour), order.find(({ size }) => (left -= size) < 0).price);
    });

    plants.forEach((_, plant) => problem.addRow(-5, Sum.of(outputs[1][plant]).add(outputs[0][plant], -1), 5));
    const some = totalOf(outputs.flatMap((columns) => columns.slice(0, 300)));
    problem.atMost(some, 0.8 * some.valueAt(free.values));
    const bound = new Relaxation(highs, problem).solve();
    expect(bound.objective).toBeGreaterThan(free.objective + 1);
    expectNear(bound.objective, highsOptimum(problem));

    problem.atLeast(totalOf(outputs[0]), demands[0] + 1);
    expect(new Relaxation(highs, problem).solve()).toBeUndefined();
  }
});

/** Six plants with a least and a most output, which must meet three demands between them. */
function randomMixedProblem(seed) {
  const { between, pick } = dice(seed);
  const problem = new Problem();
  const plants = range(6).map(() => {
    const [size, on] = [between(10, 90), problem.addColumn(0, 1, between(100, 900), true)];
    const output = problem.addColumn(0, size, between(1, 20));
    problem.atMost(Sum.of(output).add(on, -size), 0);
    problem.atLeast(Sum.of(output).add(on, -0.4 * size), 0);
    problem.chains.push({ columns: [on], weight: size });
    return { on, output, size };
  });
  for (let demand = 0; demand < 3; demand++) {
    const [shares, need, slack] = [
      plants.map(() => pick([0, 0.5, 1, 1])),
      between(20, 120),
      problem.addColumn(0, 120, 200),
    ];
    problem.atLeast(
      plants.reduce((all, { output }, plant) => all.add(output, shares[plant]), Sum.of(slack)),
      need,
    );
    const items = plants.map(({ on, size }, plant) => ({ taken: Sum.of(on), size: shares[plant] * size }));
    if (demand === 0) problem.knapsackSources.push(() => [{ items, need, slack: Sum.of(slack) }]);
  }
  const choices = range(2 ** plants.length).map((bits) =>
    plants.map(({ on }, plant) => ({ column: on, lower: (bits >> plant) & 1, upper: (bits >> plant) & 1 })),
  );
  return { problem, choices };
}

test('cuts raise the bound and change the cost of no whole choice, and the search finds the best of them [slow]', async () => {
  const search = await createSearch({ ...DEFAULT_SEARCH, gap: 0 });
  const loose = await createSearch({ ...DEFAULT_SEARCH, gap: 0.03 });
  let raised = 0;
  for (const seed of range(6)) {
    const { problem, choices } = randomMixedProblem(seed);
    const [relaxed, costs] = [highsOptimum(problem), choices.map((choice) => highsOptimum(problem, choice))];
    if (tightenedRoot(new SearchState(problem, new Relaxation(highs, problem), 0, 60)).objective > relaxed + 1)
      raised += 1;
    choices.forEach((choice, index) => expectNear(highsOptimum(problem, choice), costs[index]));
    const { proof } = search(randomMixedProblem(seed).problem);
    expectNear(proof.objective, Math.min(...costs));
    expectNear(proof.bound, Math.min(...costs));
    const worst = choices[costs.indexOf(Math.max(...costs))];
    const rough = loose(randomMixedProblem(seed).problem, { bound: relaxed, choices: worst, keptWithin: 0.03 }).proof;
    expectAtMost(rough.bound, Math.min(...costs));
    expectAtMost(rough.objective, Math.min(...costs) / 0.97);
  }
  expect(raised).toBeGreaterThanOrEqual(4);
});

test('elimination leaves the diagonal where that is zero, and knows a singular matrix', () => {
  const sparse = (rows) => rows.map((row) => new Map([...row.entries()].filter(([, value]) => value !== 0)));
  // prettier-ignore
  const [regular, singular] = [[[0, 2, 0], [2, 0, 1], [0, 1, 4]], [[1, 2], [2, 4]]];
  factorise(sparse(regular))(Float64Array.of(4, 5, 14)).forEach((value, place) => expectNear(value, place + 1, 1e-12));
  expect(factorise(sparse(singular))).toBeUndefined();
});

test('flows in a random mesh are those of the angles that they were made from', () => {
  const { between, pick } = dice('mesh');
  const buses = range(60);
  const radians = buses.map(() => between(-0.3, 0.3));
  const ends = [
    ...buses.slice(1).map((bus) => [bus, pick(range(bus))]),
    ...range(40).map((bus) => [bus, pick(buses.slice(40))]),
  ];
  const lines = ends.map(([from, to]) => ({
    from,
    to,
    reactancePu: between(0.02, 0.3),
    tapRatio: 1,
    shiftDegrees: pick([0, 0, 3]),
  }));
  const flowsMw = lines.map(
    ({ from, to, reactancePu, shiftDegrees }) =>
      (100 * (radians[from] - radians[to] - (shiftDegrees * Math.PI) / 180)) / reactancePu,
  );
  const injectionMw = Float64Array.from(buses, (bus) =>
    sum(lines.map(({ from, to }, line) => flowsMw[line] * (Number(from === bus) - Number(to === bus)))),
  );
  const topology = topologyOf(
    { buses, lines, baseMva: 100 },
    lines.map(() => true),
  );
  topology.flowsMw(injectionMw).forEach((mw, line) => expectNear(mw, flowsMw[line], 1e-6));
  lines.forEach((_, line) =>
    expectNear(
      topology.shifterFlowMw[line] + sum(buses.map((bus) => topology.shiftFactorsOf(line)[bus] * injectionMw[bus])),
      flowsMw[line],
      1e-4,
    ),
  );
});

test('a kernel takes in columns between solves, and sees every later row', () => {
  const problem = new Problem();
  const [cheap, dear] = [problem.addColumn(0, 10, 1), problem.addColumn(0, 10, 5)];
  problem.addRow(8, Sum.ofAll([cheap, dear]), Infinity);
  const kernel = new Kernel(problem, true);
  const optimum = () => {
    kernel.holdNew();
    expect(kernel.solve(EXACT, false)).toBe('optimal');
    return kernel.read(EXACT).objective;
  };
  expectNear(optimum(), 8, 1e-9);
  // Beyond 3, the cheap one needs as much of a new column, at 2 each.
  problem.atMost(Sum.of(cheap).add(problem.addColumn(0, 4, 2), -1), 3);
  expectNear(optimum(), 7 + 2 * 4 + 5, 1e-9);
  // Before the first solve, this would have become a bound.
  problem.atMost(Sum.of(cheap), 2);
  expectNear(optimum(), 2 + 5 * 6, 1e-9);
  kernel.release();
});
