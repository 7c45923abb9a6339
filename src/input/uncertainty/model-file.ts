import * as z from 'zod';
import { formatTime, HOURS_PER_DAY } from '../../grid/calendar.js';
import { SCORES } from '../../uncertainty/wind/curve.js';
import type { WindFit } from '../../uncertainty/wind/fit.js';
import { MONTHS } from '../../uncertainty/wind/pattern.js';
import { MOST_SMOOTHING_HOURS } from '../../uncertainty/wind/smoothing.js';
import { readDocument } from '../files/document.js';
import { clockHour, text } from '../system/fields.js';
import { refuseNewerFormat } from '../faults/input-error.js';
import { strictMap, validate } from '../faults/validate.js';
import type { Reading } from '../files/reading.js';

const FORMAT_VERSION = 1;

const share = z.number().min(0).max(1);
const rising = (item: z.ZodNumber): z.ZodArray<z.ZodNumber> =>
  z
    .array(item)
    .min(1)
    .refine((values) => values.every((value, i) => i === 0 || value >= values[i - 1]), 'must not fall');
const byMonthAndHour = z.array(z.array(z.number()).length(HOURS_PER_DAY)).length(MONTHS);
const pattern = strictMap({ means: byMonthAndHour, deviations: byMonthAndHour });
const correlationRows = z.array(z.array(z.number().min(-1).max(1)).min(1));
const dependence = { autocorrelations: correlationRows, correlations: correlationRows };
const isSquare = (block: { farms: unknown[]; autocorrelations: unknown[]; correlations: unknown[][] }): boolean =>
  [block.autocorrelations, block.correlations, ...block.correlations].every(
    ({ length }) => length === block.farms.length,
  );
const NOT_SQUARE = 'the correlations must have one row and column for each farm';

const weatherFarm = strictMap({
  id: text,
  describes: z.enum(['forecast', 'actual']),
  pattern,
  quantiles: rising(z.number()).length(SCORES.length),
  powerCurve: strictMap({ speedsMs: rising(z.number()), shares: z.array(share).min(1) }).optional(),
});
const errorFarm = strictMap({
  id: text,
  smoothingHours: z.int().min(0).max(MOST_SMOOTHING_HOURS),
  levels: rising(share),
  quantiles: z.array(rising(share).length(SCORES.length)),
  pattern,
}).refine(({ levels, quantiles }) => levels.length === quantiles.length, 'there must be quantiles for each level');
const hour = clockHour('a full hour such as 2020-01-31T10:00', 1);
const fileSchema = strictMap({
  formatVersion: z.literal(FORMAT_VERSION),
  history: strictMap({ firstHour: hour, endHour: hour }),
  weather: strictMap({ farms: z.array(weatherFarm), ...dependence }).refine(isSquare, NOT_SQUARE),
  errors: strictMap({ farms: z.array(errorFarm), ...dependence }).refine(isSquare, NOT_SQUARE),
});

export function readWindModel(reading: Reading, file: string): WindFit {
  const { value, locate } = readDocument(reading, file);
  refuseNewerFormat(file, (value as { formatVersion?: unknown } | null)?.formatVersion, FORMAT_VERSION);
  return validate(fileSchema, value, locate);
}

export function windModelText({ history, weather, errors }: WindFit): string {
  const span = { firstHour: formatTime(history.firstHour), endHour: formatTime(history.endHour) };
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, history: span, weather, errors })}\n`;
}
