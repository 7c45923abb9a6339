import type { Balance } from '../formulation/network/balance.js';
import type { FlowLimit } from '../formulation/network/network.js';
import { sumOf } from '../grid/arrays.js';
import type { System } from '../grid/system.js';

/** What one more MW of a limit would save in an hour, whichever way the flow goes. */
export interface BranchPrices {
  /** By line: of its normal limit, and of its emergency limit over all the outages that it is kept after. */
  readonly linePrice: readonly number[];
  readonly emergencyPrice: readonly number[];
  readonly linkPrice: readonly number[];
}

interface Solved {
  readonly values: Float64Array;
  /** For an hour. */
  readonly dualOf: (row: number) => number;
  /** By bus. */
  readonly price: readonly number[];
}

/** `corridors` are the limits on sums of flows. */
export function readBranchPrices(
  { lines, links }: System,
  { network, exchanges, conditions }: Balance,
  corridors: readonly FlowLimit[],
  { values, dualOf, price }: Solved,
): BranchPrices {
  const [linePrice, emergencyPrice] = [lines.map(() => 0), lines.map(() => 0)];
  for (const { direction, row } of network.limits)
    if (direction) (direction.lost ? emergencyPrice : linePrice)[direction.line] += Math.max(0, -dualOf(row));
  // A link's limit is no row, so its price is what is left of the gain from sending one more MW.
  const linkPrice = links.map(({ from, to, minMw, lossFraction, hurdleCost }, link) => {
    if (!conditions.linkInService[link]) return 0;
    const mw = exchanges.linkMw[link];
    const toll = sumOf(corridors, ({ row, linksMw }) => -dualOf(row) * (linksMw?.merged().get(mw.columns[0]) ?? 0));
    const isBack = minMw < 0 && mw.valueAt(values) < 0;
    const [sender, receiver] = isBack ? [to, from] : [from, to];
    return Math.max(0, (1 - lossFraction) * price[receiver] - price[sender] - hurdleCost - (isBack ? -toll : toll));
  });
  return { linePrice, emergencyPrice, linkPrice };
}
