import { clamp } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { normalCdf, normalQuantile } from '../gaussian.js';

/** docs/reference/uncertainty.md explains each. */
export interface WindSettings {
  readonly kind: 'fitted' | 'plain' | 'skew-laplace' | 'proportional';
  readonly capacityFactor: number;
  readonly forecastError: number;
  readonly errorGrowth: number;
  readonly errorScale: number;
  readonly persistence: number;
  readonly correlation: number;
  readonly skew: number;
}

/** From a normal score to a share of capacity. */
export type Curve = (score: number) => number;

// In the plain model a farm's share of capacity is the normal distribution function of a Gaussian variable, so it
// stays between zero and one, and errors are largest at middling output. The forecast knows a part of the variable.
/** With this variance, a farm spends about as long near zero and near capacity as those of RTS-GMLC do. */
const VARIANCE = 1.57;
/** A forecast of nothing, or of everything, is never quite certain. */
const EDGE_SHARE = 0.002;

/** The deviation of the part that the forecast does not know. Undefined if knowing nothing errs less than is asked. */
export function unknownDeviation({ capacityFactor, forecastError }: WindSettings): number | undefined {
  // The mean squared error is an integral of the bivariate normal density over its correlation (Plackett).
  const [threshold, step] = [normalQuantile(capacityFactor), 1e-4];
  let missing = forecastError ** 2;
  for (let unknown = 0; unknown < VARIANCE; unknown += step) {
    const known = (VARIANCE - unknown - step / 2) / (1 + VARIANCE);
    const density =
      Math.exp(-(threshold ** 2) / (1 + known)) / (2 * Math.PI * Math.sqrt(1 - known ** 2) * (1 + VARIANCE));
    if (missing <= density * step) return Math.sqrt(unknown + missing / density);
    missing -= density * step;
  }
  return undefined;
}

/** The forecast for a normal score of the weather. */
export function plainForecastCurve({ capacityFactor }: WindSettings, unknown: number): Curve {
  const centre = normalQuantile(capacityFactor) * Math.sqrt(1 + VARIANCE);
  return (score) => normalCdf((centre + Math.sqrt(VARIANCE - unknown ** 2) * score) / Math.hypot(1, unknown));
}

/** The error at a lead time, relative to its root mean square over the first day. */
export function growthAt({ errorGrowth }: WindSettings, leadHours: number): number {
  const slope = (errorGrowth - 1) / (HOURS_PER_DAY - 1);
  const meanSquare = 1 + slope * (HOURS_PER_DAY - 1) * (1 + (slope * (2 * HOURS_PER_DAY - 1)) / 6);
  return (1 + slope * Math.min(leadHours, 2 * HOURS_PER_DAY)) / Math.sqrt(meanSquare);
}

/** Actuals around a forecast, for a farm that has no fit. */
export function simpleErrorCurve(
  settings: WindSettings,
  unknown: number,
  forecastShare: number,
  leadHours: number,
): Curve {
  const { kind, forecastError, skew } = settings;
  if (forecastError === 0) return () => forecastShare;
  if (kind === 'proportional') {
    // Wang, eq. 8, with T the day's last hour.
    const deviation = forecastError * forecastShare * (1 + Math.exp(-Math.max(0, HOURS_PER_DAY - 1 - leadHours)));
    return (score) => clamp(forecastShare + deviation * score, 0, 1);
  }
  const growth = growthAt(settings, leadHours);
  if (kind === 'skew-laplace')
    return (score) => clamp(forecastShare + forecastError * growth * skewLaplace(skew, score), 0, 1);
  // This centre makes the forecast the mean of the actuals.
  const centre = normalQuantile(clamp(forecastShare, EDGE_SHARE, 1 - EDGE_SHARE)) * Math.hypot(1, growth * unknown);
  return (score) => normalCdf(centre + growth * unknown * score);
}

/** With mean 0 and variance 1 (Dvorkin, section III-E). The tails' lengths are as 1 - skew below to 1 + skew above. */
function skewLaplace(skew: number, score: number): number {
  const [below, above] = [1 - skew, 1 + skew];
  const isBelow = normalCdf(score) < below / 2;
  const value = isBelow
    ? below * Math.log((2 * normalCdf(score)) / below)
    : -above * Math.log((2 * normalCdf(-score)) / above);
  return (value - (above - below)) / Math.hypot(below, above);
}
