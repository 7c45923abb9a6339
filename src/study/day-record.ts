import { largest } from '../grid/arrays.js';
import { formatDate } from '../grid/calendar.js';
import type { AccountName } from '../market/accounts.js';
import type { Measured } from '../market/figures.js';
import type { DaySettled } from '../simulation/events.js';
import type { TalliedName, Tally } from '../simulation/trials/tally.js';

/** All that is kept of a day. Every summary is made from these alone. `market/figures.ts` says what each means. */
export interface DayRecord extends Measured<AccountName> {
  readonly date: string;
  readonly dayAheadCost: number;
  readonly dayAheadBound: number | null;
  readonly gap: number;
  readonly realTimeGap: number;
  readonly replanGap: number | null;
  readonly missedGaps: number;
  readonly timeLimitsHit: number;
  readonly commitSeconds: number;
  readonly dispatchSeconds: number;
  /** What only this policy reports, such as the hybrid's switching hour. */
  readonly notes: Readonly<Record<string, number>>;
  readonly trials?: Omit<Tally, 'expected'> & { readonly expected: Readonly<Record<TalliedName, number | null>> };
  /** Of the Windlass that simulated it. The days of format 1 lack it. */
  readonly build?: string;
}

export function toDayRecord(day: DaySettled): DayRecord {
  const { dayAheadProof, realTimeProofs, replanProofs } = day;
  const proofs = [dayAheadProof, ...realTimeProofs, ...replanProofs];
  return {
    date: formatDate(day.clockHour),
    ...day.accounts,
    dayAheadCost: dayAheadProof.objective,
    dayAheadBound: Number.isNaN(dayAheadProof.bound) ? null : dayAheadProof.bound,
    gap: dayAheadProof.gap,
    realTimeGap: largest(realTimeProofs.map(({ gap }) => gap)),
    replanGap: largest(
      replanProofs.map(({ gap }) => gap),
      0,
    ),
    missedGaps: day.missedGaps,
    timeLimitsHit: proofs.filter(({ hitClock }) => hitClock).length,
    commitSeconds: day.commitSeconds,
    dispatchSeconds: day.dispatchSeconds,
    notes: day.notes,
  };
}
