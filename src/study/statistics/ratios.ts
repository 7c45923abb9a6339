import { MARKETS, type BreakdownName } from '../../simulation/breakdown.js';
import type { DayRecord } from '../day-record.js';
import { figureOf, partsOf } from './expected.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { weighedMean } from './weights.js';

/** `position` is the day's among those of all replications. */
export type DailyValue = (day: DayRecord, position: number) => number;

/** A daily value that has the mean and, to first order, the error of a ratio of two means. */
export function ratioOf(days: readonly DayRecord[], above: DailyValue, below: DailyValue, ofNothing = NaN): DailyValue {
  const whole = weighedMean(days, below);
  if (whole === 0) return () => ofNothing;
  const ratio = weighedMean(days, above) / whole;
  return (day, position) => ratio + (above(day, position) - ratio * below(day, position)) / whole;
}

function windUsedOf(byTrials: boolean): DailyValue {
  return (day) => figureOf(day, 'windAvailableMwh', byTrials) - figureOf(day, 'windCurtailedMwh', byTrials);
}

type Derived = (days: readonly DayRecord[], byTrials: boolean) => DailyValue;

function priceFigures(market: (typeof MARKETS)[number]): Record<'mean' | 'free' | 'capture' | 'factor', Derived> {
  const part =
    (name: BreakdownName, byTrials: boolean) =>
    (day: DayRecord): number =>
      partsOf(day, byTrials)?.[name][MARKETS.indexOf(market)] ?? NaN;
  const mean: Derived = (_, byTrials) => (day) => part('priceHours', byTrials)(day) / HOURS_PER_DAY;
  const capture: Derived = (days, byTrials) => ratioOf(days, part('windValue', byTrials), part('windMwh', byTrials));
  return {
    mean,
    free: (_, byTrials) => part('freeHours', byTrials),
    capture,
    factor: (days, byTrials) => ratioOf(days, capture(days, byTrials), mean(days, byTrials)),
  };
}

const [dayAhead, realTime] = MARKETS.map(priceFigures);

/** The figures that are no sum of accounts. docs/reference/results.md says what each means. */
export const DERIVED = {
  deliveredWindShare: (days, byTrials) =>
    ratioOf(days, windUsedOf(byTrials), (day) => figureOf(day, 'loadMwh', byTrials), 0),
  curtailmentShare: (days, byTrials) =>
    ratioOf(
      days,
      (day) => figureOf(day, 'windCurtailedMwh', byTrials),
      (day) => figureOf(day, 'windAvailableMwh', byTrials),
      0,
    ),
  dayAheadPrice: dayAhead.mean,
  dayAheadZeroPriceHours: dayAhead.free,
  dayAheadCapturePrice: dayAhead.capture,
  dayAheadValueFactor: dayAhead.factor,
  realTimePrice: realTime.mean,
  realTimeZeroPriceHours: realTime.free,
  realTimeCapturePrice: realTime.capture,
  realTimeValueFactor: realTime.factor,
} satisfies Record<string, Derived>;
