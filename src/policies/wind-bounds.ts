import { total } from '../grid/arrays.js';
import type { Conditions } from '../grid/conditions.js';
import { bandOf, farmBands, type Band } from '../uncertainty/forecast/bands.js';
import type { PolicyInput } from './policy.js';

export interface BandOptions {
  readonly coverage: number;
  /** If it is there, the band is this share of the forecast either way, whatever the coverage. */
  readonly bandFraction?: number;
}

/** By farm and hour. Each holds the forecast, which a skewed distribution's band need not. */
export function windBands({ system, forecast }: PolicyInput, { coverage, bandFraction }: BandOptions): Band[][] {
  const bands = bandFraction === undefined ? farmBands(forecast.futures(), coverage) : undefined;
  return system.wind.map(({ capacityMw }, farm) =>
    forecast.hours.map(({ windMw: { [farm]: mw } }, hour) => {
      const marginMw = mw * (bandFraction ?? 0);
      return widened(bands?.[farm][hour] ?? { lowMw: mw - marginMw, highMw: Math.min(capacityMw, mw + marginMw) }, mw);
    }),
  );
}

/** The paths of the highest and the lowest net load: every farm at one end of its band, and load at the other. */
export function boundingPaths(
  input: PolicyInput,
  options: BandOptions,
): { scarce: Conditions[]; plentiful: Conditions[] } {
  const { forecast } = input;
  const bands = windBands(input, options);
  const futures = options.bandFraction === undefined ? forecast.futures() : undefined;
  const pathAt = (windEnd: keyof Band, loadEnd: keyof Band): Conditions[] =>
    forecast.hours.map((central, hour) => {
      const centralMw = total(central.loadMw);
      const band = futures && widened(bandOf(futures.loadMw[hour], futures.probabilities, options.coverage), centralMw);
      const factor = band && centralMw > 0 ? band[loadEnd] / centralMw : 1;
      return {
        ...central,
        windMw: bands.map((hours) => hours[hour][windEnd]),
        loadMw: central.loadMw.map((mw) => factor * mw),
      };
    });
  return { scarce: pathAt('lowMw', 'highMw'), plentiful: pathAt('highMw', 'lowMw') };
}

export function widened({ lowMw, highMw }: Band, mw: number): Band {
  return { lowMw: Math.min(lowMw, mw), highMw: Math.max(highMw, mw) };
}
