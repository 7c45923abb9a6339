import { sumOf } from '../../grid/arrays.js';
import { weigh } from '../../simulation/sample/design.js';
import type { DayRecord } from '../day-record.js';

/** The days of the period that it stands for. */
export function weightOf({ weighing }: DayRecord): number {
  return weighing?.weight ?? 1;
}

export function weighedSum(days: readonly DayRecord[], valueOf: (day: DayRecord, index: number) => number): number {
  return sumOf(days, (day, index) => weightOf(day) * valueOf(day, index));
}

export function weighedMean(days: readonly DayRecord[], valueOf: (day: DayRecord, index: number) => number): number {
  return weighedSum(days, valueOf) / sumOf(days, weightOf);
}

/** A run's first days, as a sample of that size if they are sampled. */
export function weighed(days: readonly DayRecord[]): readonly DayRecord[] {
  const weighings = weigh(days.flatMap(({ sampled }) => sampled?.place ?? []));
  return weighings.length === 0 ? days : days.map((day, position) => ({ ...day, weighing: weighings[position] }));
}
