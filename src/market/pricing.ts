import type { Reservoirs } from '../formulation/energy/reservoirs.js';
import type { ScheduleSpec } from '../formulation/models/schedule-model.js';
import type { Situation } from '../formulation/situation.js';
import { ZERO, type Problem } from '../solver/problem.js';
import { Sum } from '../solver/sum.js';
import { pricesOf, type ClearedPeriod, type Prices } from './cleared-period.js';
import type { Cleared, Clearing } from './clearing.js';
import type { Market } from './rules.js';
import { NOISE_MWH } from '../grid/tolerances.js';

/** Enough to take a pinned plant off the margin, and too little to move another past a corner of its curve. */
export const LEEWAY_MW = 1e-3;
const LEEWAY_OF_BUDGET = 0.1;

/**
 * The hours of a solution of `spec`, at the market's prices. Those are its own, unless they are to be those of
 * `relaxedSpec` with its commitments relaxed, or unless a penalty that only steers a store or a budget was paid. Then these
 * are held where they are, and the prices are those of the plant that has real costs. Unless they are relaxed, `changes`
 * are made to the problem for them.
 */
export function priced(
  situation: Situation & { readonly market: Market },
  spec: ScheduleSpec,
  cleared: Cleared,
  clearing: Clearing,
  relaxedSpec: ScheduleSpec,
  changes?: Partial<ScheduleSpec>,
): readonly ClearedPeriod[] {
  const { hours, online, steeredMwh } = cleared;
  const pins = steeredMwh > NOISE_MWH && { addReservoirs: (problem: Problem) => pinned(problem, cleared) };
  let prices: readonly Prices[];
  if (situation.market.pricing === 'relaxed') {
    const isAlike = relaxedSpec.hours.length === spec.hours.length;
    prices = clearing.relaxedPrices(
      situation,
      isAlike || !pins ? { ...relaxedSpec, ...pins } : { ...spec, ...pins },
      hours.length,
    );
  } else if (pins || changes) {
    const decided = online.map((fixedOnline, unit) => ({ ...spec.decided?.[unit], fixedOnline }));
    prices = clearing.clear(situation, { ...spec, ...changes, ...pins, decided }, hours.length).hours;
  } else {
    return hours;
  }
  return hours.map((hour, index) => ({ ...hour, ...pricesOf(prices[index]) }));
}

function pinned(problem: Problem, { reservoirMw, allowances }: Cleared): Reservoirs {
  const table = (kind: 'storageMw' | 'hydroMw' | 'spareMwh' | 'roomMwh', sumOf: (value: number) => Sum): Sum[][] =>
    reservoirMw[0][kind].map((_, plant) => reservoirMw.map((period) => sumOf(period[kind][plant])));
  const pin = (mw: number): Sum => new Sum(mw).add(problem.addColumn(-LEEWAY_MW, LEEWAY_MW));
  return {
    storageMw: table('storageMw', pin),
    hydroMw: table('hydroMw', pin),
    spareMwh: table('spareMwh', (mwh) => new Sum(Math.max(0, mwh))),
    roomMwh: table('roomMwh', (mwh) => new Sum(Math.max(0, mwh))),
    allowances: allowances.map((own) => ({ ...own, overdraft: ZERO, amount: new Sum(own.amount + LEEWAY_OF_BUDGET) })),
    steeredMwh: new Sum(),
  };
}
