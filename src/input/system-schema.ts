import { z } from 'zod';
import { dollars, fraction, hours, mw, positiveMw, series, signedDollars, signedMw, text } from './fields.js';
import { strictMap } from './validate.js';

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

export const systemSchema = strictMap({
  baseMva: positiveMw.default(100),
  buses: z
    .array(strictMap({ id: text, area: text.optional() }))
    .min(1)
    .optional(),
  lines: z.array(line).default([]),
  links: z.array(strictMap({ ...branch, limitMw: mw })).default([]),
  units: z.array(unit).default([]),
  wind: z.array(farm).default([]),
  renewables: z
    .array(
      strictMap({ ...atBus, forecastMw: series, actualMw: series.optional(), curtailable: z.boolean().default(true) }),
    )
    .default([]),
  loads: z.array(strictMap({ ...atBus, forecastMw: series, actualMw: series.optional() })).min(1),
  profiles: z.record(z.string(), profile).default({}),
  hydro: z.array(strictMap({ ...atBus, minMw: mw.default(0), maxMw: mw, dailyEnergyMwh: mw })).default([]),
  storage: z.array(store).default([]),
  reserves: z.array(product).default([]),
});

export type SystemSpec = z.output<typeof systemSchema>;
export type UnitSpec = z.output<typeof unit>;
export type FarmSpec = z.output<typeof farm>;
export type ProfileSpec = z.output<typeof profile>;
/** The form that users write. */
export type InlineSystem = z.input<typeof systemSchema>;
export type InlineUnit = z.input<typeof unit>;
