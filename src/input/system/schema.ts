import { z } from 'zod';
import type { Locate } from '../faults/input-error.js';
import {
  dollars,
  fileColumn,
  oneOf,
  fraction,
  hours,
  mw,
  positiveMw,
  series,
  signedDollars,
  signedMw,
  text,
} from './fields.js';
import { LIMITS } from '../files/limits.js';
import { strictMap } from '../faults/validate.js';

const atBus = { id: text, bus: text.optional() };
const branch = { id: text, from: text, to: text };
const repairHours = z.number().positive().max(1e6).optional();

const line = strictMap({
  ...branch,
  reactancePu: z
    .number()
    .min(-1e4)
    .max(1e4)
    .refine((value) => Math.abs(value) >= 1e-6, 'must not be zero or nearer to it than 0.000001'),
  limitMw: positiveMw.optional(),
  emergencyLimitMw: positiveMw.optional(),
  tapRatio: z.number().min(0.01).max(100).default(1),
  shiftDegrees: z.number().min(-180).max(180).default(0),
  outagesPerYear: z.number().min(0).default(0),
  repairHours,
});

const unit = strictMap({
  ...atBus,
  fuel: text.optional(),
  minMw: mw.default(0),
  maxMw: mw,
  marginalCost: signedDollars.optional(),
  noLoadCost: signedDollars.optional(),
  costCurve: z
    .array(z.tuple([signedMw, signedDollars]))
    .min(1)
    .optional(),
  startCost: dollars.optional(),
  startCosts: z
    .array(z.tuple([hours, dollars]))
    .min(1)
    .optional(),
  minUpHours: hours.default(1),
  minDownHours: hours.default(1),
  rampMwPerHour: positiveMw.optional(),
  startupMw: mw.optional(),
  shutdownMw: mw.optional(),
  fast: z.boolean().default(false),
  noticeHours: hours.optional(),
  mustRun: z.boolean().default(false),
  forcedOutageRate: z.number().min(0).lt(1).default(0),
  repairHours,
  co2TonnesPerMwh: z.number().min(0).optional(),
  initial: strictMap({ online: z.boolean(), hours: hours.optional(), mw: mw.optional() }).optional(),
});

const farm = strictMap({
  ...atBus,
  capacityMw: mw,
  forecastMw: series.optional(),
  actualMw: series.optional(),
  forecastSpeedMs: series.optional(),
  actualSpeedMs: series.optional(),
  powerCurve: z
    .array(z.tuple([z.number().min(0), fraction]))
    .min(2)
    .optional(),
});

const percents = (count: number): z.ZodArray<z.ZodNumber> => z.array(z.number().min(0).max(100)).length(count);
const week = z.int().min(1).max(52);
const profile = strictMap({
  weeklyPercent: percents(52).optional(),
  dailyPercent: percents(7).optional(),
  hourlyPercent: percents(24).optional(),
  seasons: z
    .array(
      strictMap({ weeks: z.array(z.tuple([week, week])), weekdayPercent: percents(24), weekendPercent: percents(24) }),
    )
    .optional(),
});

const efficiency = z.number().min(0.01).max(1, 'must be a fraction of at most 1; write 0.9 for 90%').default(1);
const store = strictMap({
  ...atBus,
  powerMw: mw,
  energyMwh: mw,
  chargeEfficiency: efficiency,
  dischargeEfficiency: efficiency,
  initialMwh: mw.default(0),
});

const product = strictMap({
  id: text,
  direction: z.enum(['up', 'down']).default('up'),
  responseMinutes: z.number().positive().max(60).default(10),
  requirementMw: series,
  areas: z.array(text).min(1).optional(),
  units: z.array(text).optional(),
  shortageCost: dollars.optional(),
});

const ENTRIES = {
  buses: strictMap({ id: text, area: text.optional() }),
  lines: line,
  links: strictMap({ ...branch, limitMw: mw }),
  units: unit,
  wind: farm,
  renewables: strictMap({
    ...atBus,
    forecastMw: series,
    actualMw: series.optional(),
    curtailable: z.boolean().default(true),
  }),
  hydro: strictMap({ ...atBus, minMw: mw.default(0), maxMw: mw, dailyEnergyMwh: mw }),
  storage: store,
  loads: strictMap({ ...atBus, forecastMw: series, actualMw: series.optional() }),
  reserves: product,
};

export type ListName = keyof typeof ENTRIES;
export const LIST_NAMES = Object.keys(ENTRIES) as ListName[];
export const entrySchemaOf = (list: ListName): z.ZodObject<z.ZodRawShape> => ENTRIES[list];
export const fieldsOf = (list: ListName): string[] => Object.keys(ENTRIES[list].shape);

function listOf<Entry extends z.ZodType>(entry: Entry, most = LIMITS.listEntries): z.ZodArray<Entry> {
  return z.array(entry).max(most, `has more entries than the limit of ${most.toLocaleString('en')}`);
}

export const profilesSchema = z.record(z.string(), profile);

export const systemSchema = strictMap(
  {
    baseMva: positiveMw.default(100),
    buses: listOf(ENTRIES.buses, LIMITS.buses).min(1).optional(),
    lines: listOf(ENTRIES.lines).default([]),
    links: listOf(ENTRIES.links).default([]),
    units: listOf(ENTRIES.units).default([]),
    wind: listOf(ENTRIES.wind, LIMITS.farms).default([]),
    renewables: listOf(ENTRIES.renewables).default([]),
    hydro: listOf(ENTRIES.hydro).default([]),
    storage: listOf(ENTRIES.storage).default([]),
    loads: listOf(ENTRIES.loads).min(1),
    reserves: listOf(ENTRIES.reserves, LIMITS.products).default([]),
    profiles: profilesSchema.default({}),
  },
  ['from', 'loadProfile', 'loadScale', 'lineLimitScale'],
);

const factor = z.number().positive().max(1e6).optional();

/** Keys of a system that change all of its loads or lines, and are gone once they have. */
export const adjustmentsSchema = strictMap({
  loadProfile: oneOf(
    [text, z.array(mw).refine((shares) => shares.some(Boolean), 'must have a value above zero'), strictMap(fileColumn)],
    "a profile's name, a list of numbers or {file, column}",
  ).optional(),
  loadScale: factor,
  lineLimitScale: factor,
});

export type SystemSpec = z.output<typeof systemSchema>;
export type UnitSpec = z.output<typeof unit>;
export type FarmSpec = z.output<typeof farm>;
export type ProfileSpec = z.output<typeof profile>;
/** The form that users write. */
export type InlineSystem = z.input<typeof systemSchema>;
export type InlineUnit = z.input<typeof unit>;

/** A system in the inline form, not yet checked, from wherever the scenario says it is. */
export interface SystemSource {
  readonly value: unknown;
  readonly locate: Locate;
}
