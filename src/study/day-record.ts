import { largest } from '../grid/arrays.js';
import { formatDate } from '../grid/calendar.js';
import type { Accounts } from '../market/accounts.js';
import type { DaySettled } from '../simulation/events.js';
import type { Tally } from '../simulation/trials/tally.js';

/** All that is kept of a day. Every summary is made from these alone. */
export interface DayRecord extends Accounts {
  readonly date: string;
  readonly dayAheadCost: number;
  /** Null for a schedule that stood in for the policy's. */
  readonly dayAheadBound: number | null;
  readonly gap: number;
  readonly realTimeGap: number;
  /** The days of format 1 lack it. */
  readonly replanGap?: number;
  /** Solves, day-ahead or real-time, that ended at a limit before they had proven their gap. */
  readonly missedGaps: number;
  /** Solves that ran out of time on the way, so that they may not repeat. */
  readonly timeLimitsHit: number;
  readonly commitSeconds: number;
  readonly dispatchSeconds: number;
  /** What only this policy reports, such as the hybrid's switching hour. */
  readonly notes: Readonly<Record<string, number>>;
  readonly trials?: Tally;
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
