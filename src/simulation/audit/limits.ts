import type { Limit, System, Term } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

/** What a unit burns and emits. */
export type Exhaust = Readonly<Record<'fuelMmbtu' | 'co2Tonnes', { perHour: number; atStart: number }>>;

/** What a daily limit has counted so far today, and the load in that time. */
export interface LimitToday {
  readonly value: number;
  readonly loadMwh: number;
}

const OUTPUTS = {
  units: 'unitMw',
  wind: 'windMw',
  renewables: 'renewableMw',
  hydro: 'hydroMw',
  storage: 'storageMw',
  trades: 'tradeMw',
} as const;

/** Each limit is passed by just what is reported, and so paid for. `exhausts` are by unit. */
export function checkLimits(
  check: Checker,
  { limits }: System,
  earlier: readonly LimitToday[],
  exhausts: readonly (Exhaust | undefined)[],
  { clockHour, actual, realTime }: IntervalCleared,
  stepHours: number,
): LimitToday[] {
  const amountOf = (sum: Limit['sum'], { list, index }: Term, hours: number): number => {
    if (sum === 'mw') return hours * realTime[OUTPUTS[list]][index];
    if (sum === 'online') return realTime.online[index] ? hours : 0;
    const { perHour = 0, atStart = 0 } = exhausts[index]?.[sum] ?? {};
    return hours * perHour + atStart;
  };
  return limits.map(({ id, sum, terms, min, max, per, perLoad }, limit) => {
    const hours = per === 'day' ? stepHours : 1;
    const own = terms.reduce((all, term) => all + term.factor * amountOf(sum, term, hours), 0);
    const before = (per === 'day' ? earlier[limit] : undefined) ?? { value: 0, loadMwh: 0 };
    const value = before.value + own;
    const loadMwh = actual.loadMw.reduce((mwh, mw) => mwh + hours * mw, before.loadMwh);
    const scaled = (bound: number): number => (perLoad && Number.isFinite(bound) ? bound * loadMwh : bound);
    const isDue = per === 'hour' || Math.round(60 * (clockHour + stepHours)) % (24 * 60) === 0;
    const beyond = isDue ? Math.max(0, scaled(min) - value) + Math.max(0, value - scaled(max)) : 0;
    // A kilowatt's rounding is multiplied by the factors.
    const margin = terms.reduce((most, { factor }) => Math.max(most, 1e-3 * Math.abs(factor)), 0);
    const reported = realTime.limitViolation[limit];
    check.within('limit', `the value of limit ${id}`, realTime.limitValue[limit], own - margin, own + margin);
    check.within('limit', `the violation of limit ${id}`, beyond, reported - margin, reported + margin);
    return { value, loadMwh };
  });
}
