import type { Conditions } from '../../grid/conditions.js';
import type { Link, System } from '../../grid/system.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import { keepApart } from '../energy/apart.js';
import type { MarketRules } from '../situation.js';

/** One hour of what is bought or sent at a price and has no memory: links, trades and loads with a bid. */
export interface Exchanges {
  /** What each column puts into a bus, for each MW of it. */
  readonly terms: readonly { readonly bus: number; readonly column: Column; readonly mw: number }[];
  /** What is sent. */
  readonly linkMw: readonly Sum[];
  /** Negative for an export. */
  readonly tradeMw: readonly Column[];
  /** By load. */
  readonly forgoneMw: readonly Column[];
  /** For an hour. It is not in the objective yet. */
  readonly cost: Sum;
}

/** A link sends less than its minimum only where shedding at one end and spilling at the other cannot keep it. */
const UNSENT_PREMIUM = 2;

/** `system` is that of the hour. */
export function addExchanges(
  problem: Problem,
  system: System,
  market: MarketRules,
  { linkInService, loadMw }: Conditions,
): Exchanges {
  const [terms, cost] = [[] as Exchanges['terms'][number][], new Sum()];
  const addSupply = (bus: number, leastMw: number, mostMw: number, price: number, share = 1): Column => {
    const column = problem.addColumn(leastMw, mostMw);
    terms.push({ bus, column, mw: share });
    cost.add(column, price);
    return column;
  };
  const linkMw = system.links.map(({ from, to, minMw, limitMw, lossFraction, hurdleCost }, link) => {
    const addFlow = (sender: number, receiver: number, leastMw: number, mostMw: number): Column => {
      const column = addSupply(receiver, leastMw, mostMw, hurdleCost, 1 - lossFraction);
      terms.push({ bus: sender, column, mw: -1 });
      return column;
    };
    if (!linkInService[link]) return new Sum();
    if (minMw > 0) {
      const [wanted, unsent] = [addFlow(from, to, minMw, limitMw), addFlow(from, to, -minMw, 0)];
      problem.addCost(Sum.of(unsent), -UNSENT_PREMIUM * (market.valueOfLostLoad + market.overGenerationCost));
      return Sum.of(wanted).add(unsent);
    }
    if (minMw === 0 || lossFraction + hurdleCost === 0) return Sum.of(addFlow(from, to, minMw, limitMw));
    const [there, back] = [addFlow(from, to, 0, limitMw), addFlow(to, from, 0, -minMw)];
    if (lossFraction > 0 && limitMw > 0) keepApart(problem, [there], [back]);
    return Sum.of(there).add(back, -1);
  });
  const tradeMw = system.trades.map(({ bus, price, importMw, exportMw }) => addSupply(bus, -exportMw, importMw, price));
  const forgoneMw = system.loads.map(({ bus, bidPrice }, load) =>
    bidPrice === undefined ? ZERO : addSupply(bus, 0, Math.max(0, loadMw[load]), bidPrice),
  );
  return { terms, linkMw, tradeMw, forgoneMw, cost };
}

/** Whether only a whole-number choice keeps it from sending both ways at once. */
export function couldBurn({ minMw, lossFraction }: Link): boolean {
  return minMw < 0 && lossFraction > 0;
}
