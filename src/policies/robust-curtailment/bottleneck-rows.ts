import { addBalance } from '../../formulation/network/balance.js';
import { outputCeilings } from '../../formulation/units/output.js';
import { addPricedCovers, type PricedNeed } from '../../formulation/search-aids/priced-covers.js';
import type { Situation } from '../../formulation/situation.js';
import { sumOf } from '../../grid/arrays.js';
import type { Conditions } from '../../grid/conditions.js';
import { Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { linesKeyOf, type Bottleneck } from './bottlenecks.js';
import { windAt, type BudgetSet, type Pattern } from './budget-set.js';
import { violationMarket, type Recourse } from './recourse.js';
import { WORTH_A_ROW_MW } from '../../grid/tolerances.js';
import { BusSums } from '../../formulation/network/bus-sums.js';

// Benders's cuts for single hours. What a bottleneck shows is linear in the plan, so it takes one row where a dispatch
// takes a hundred columns, and it serves every pattern in every hour with the same lines.

/** The first stage with its wind, and what is known of how it can fail. */
export interface Exposure extends Recourse {
  readonly set: BudgetSet;
  /** By farm and hour. */
  readonly ratios: readonly (readonly Column[])[];
  readonly bottlenecks: readonly Bottleneck[];
}

/** For each hour. The worst few mend most of the others. */
const ROWS_A_ROUND = 2;

/**
 * Keeps `worstMwh` above the violations that the bottlenecks show. As many hours as the time budget always fit into one
 * vertex, so it covers that many of the largest together: each is at most a common level plus its own excess.
 */
export function addBottleneckRows(problem: Problem, exposure: Exposure, worstMwh: Column): void {
  const { hours, set } = exposure;
  const levelMwh = problem.addColumn(0, Infinity);
  const excessMwh = hours.map(() => problem.addColumn(0, Infinity));
  const countedHours = Math.min(set.timeBudget, hours.length);
  problem.addRow(-Infinity, Sum.ofAll(excessMwh).add(levelMwh, countedHours).add(worstMwh, -1), 0);
  excessMwh.forEach((own, hour) => addHour(problem, exposure, hour, Sum.of(levelMwh).add(own)));
}

function addHour(problem: Problem, exposure: Exposure, hour: number, violationMwh: Sum): void {
  const { situation, hours, commitments, reservoirs, set, ratios } = exposure;
  const { buses, wind, hydro, storage } = situation.system;
  const linesKey = linesKeyOf(situation, hours[hour]);
  const worthOfOthers = worthOfOthersIn(situation, hours[hour]);
  const bottlenecks = exposure.bottlenecks
    .filter((bottleneck) => (bottleneck.linesKey ?? linesKey) === linesKey)
    .map(({ prices, rentMw }) => {
      const firmMw = new Sum(rentMw + worthOfOthers(prices)).addSum(violationMwh);
      hydro.forEach(({ bus }, plant) => firmMw.addSum(reservoirs.hydroMw[plant][hour], prices[bus]));
      storage.forEach(({ bus }, store) => firmMw.addSum(reservoirs.storageMw[store][hour], prices[bus]));
      return { prices, firmMw };
    });
  const ceilings = commitments.map((commitment) => outputCeilings(commitment, hour));
  const written = new Set<string>();
  const needs: PricedNeed[] = [];
  addPricedCovers(problem, commitments, hour, needs);

  /** `chosen` are the units' ceilings. A unit earns most at its ceiling if its price is positive, else at its minimum. */
  const write = ({ prices, firmMw }: (typeof bottlenecks)[number], pattern: Pattern, chosen: number[]): void => {
    const rest = new Sum().addSum(firmMw);
    wind.forEach(({ bus }, farm) => rest.add(ratios[farm][hour], prices[bus] * windAt(set, farm, hour, pattern[farm])));
    const whole = new Sum().addSum(rest);
    commitments.forEach(({ unit: { bus, minMw }, online }, unit) =>
      whole.add(online[hour], prices[bus] * minMw).addSum(ceilings[unit][chosen[unit]], Math.max(0, prices[bus])),
    );
    needs.push({ prices, rest, row: problem.addRow(0, whole, Infinity, 'found') });
  };

  const [leastMw, mostMw] = [new Float64Array(buses.length), new Float64Array(buses.length)];
  const chosen = commitments.map(() => 0);
  problem.addSeparator((values) => {
    leastMw.fill(0);
    mostMw.fill(0);
    commitments.forEach(({ unit: { bus, minMw }, online }, unit) => {
      let lowestMw = Infinity;
      for (let ceiling = 0; ceiling < ceilings[unit].length; ceiling++) {
        const mw = ceilings[unit][ceiling].valueAt(values);
        if (mw < lowestMw) chosen[unit] = ceiling;
        lowestMw = Math.min(lowestMw, mw);
      }
      leastMw[bus] += minMw * values[online[hour]];
      mostMw[bus] += minMw * values[online[hour]] + lowestMw;
    });
    const broken: { index: number; pattern: Pattern; spareMw: number; key: string }[] = [];
    bottlenecks.forEach(({ prices, firmMw }, index) => {
      let firmSpareMw = firmMw.valueAt(values);
      for (let bus = 0; bus < prices.length; bus++)
        firmSpareMw += prices[bus] * (prices[bus] > 0 ? mostMw : leastMw)[bus];
      const worths = wind.map(({ bus }, farm) => prices[bus] * values[ratios[farm][hour]]);
      // Most hold even if every farm strays.
      const leastWindMw = sumOf(worths, (worth, farm) => worth * windAt(set, farm, hour, worth > 0 ? -1 : 1));
      if (firmSpareMw + leastWindMw >= -WORTH_A_ROW_MW) return;
      const pattern = worstPattern(set, hour, worths);
      const spareMw = firmSpareMw + sumOf(worths, (worth, farm) => worth * windAt(set, farm, hour, pattern[farm]));
      const key = spareMw < -WORTH_A_ROW_MW && [index, ...pattern, ...chosen].join();
      if (key && !written.has(key)) broken.push({ index, pattern, spareMw, key });
    });
    for (const { index, pattern, key } of broken.sort((a, b) => a.spareMw - b.spareMw).slice(0, ROWS_A_ROUND)) {
      written.add(key);
      write(bottlenecks[index], pattern, chosen);
    }
  });
}

/** The one that earns least, where a MW of each farm's wind earns `worths`. */
function worstPattern(set: BudgetSet, hour: number, worths: readonly number[]): Pattern {
  const sides = worths.map((worth): Pattern[number] => (worth > 0 ? -1 : 1));
  const losses = sides.map((side, farm) => worths[farm] * (windAt(set, farm, hour, 0) - windAt(set, farm, hour, side)));
  const leastFirst = [...losses.keys()].sort((left, right) => losses[left] - losses[right]);
  for (const farm of leastFirst.slice(0, Math.max(0, sides.length - set.spaceBudget))) sides[farm] = 0;
  return sides;
}

/** The most that all but units, wind and reservoirs can earn at some prices. Loads earn less than nothing. */
function worthOfOthersIn(situation: Situation, conditions: Conditions): (prices: readonly number[]) => number {
  const { system } = situation;
  const problem = new Problem();
  const none = (plants: readonly unknown[]): Sum[] => plants.map(() => new Sum());
  const buses = new BusSums(problem, system, []);
  addBalance(problem, { ...situation, market: violationMarket(situation) }, conditions, buses, {
    hydroMw: none(system.hydro),
    storageMw: none(system.storage),
    windMw: none(system.wind),
  });
  return (prices) => {
    const gains = problem.cost.map((cost) => -cost);
    let worth = 0;
    buses.injectionMw.forEach(({ constant, columns, coefficients }, bus) => {
      worth += prices[bus] * constant;
      columns.forEach((column, term) => (gains[column] += prices[bus] * coefficients[term]));
    });
    return worth + sumOf(gains, (gain, column) => gain * (gain > 0 ? problem.upper : problem.lower)[column]);
  };
}
