import { clamp, total } from '../grid/arrays.js';
import { netLoadMw, type Conditions } from '../grid/conditions.js';
import { bandOf, farmBands, netLoadErrorMw, type Band } from '../uncertainty/forecast/bands.js';
import type { PolicyInput } from './policy.js';

export interface BandOptions {
  readonly coverage: number;
  /** If it is there, the band is this share of the forecast either way, whatever the coverage. */
  readonly bandFraction?: number;
  /** What the coverage is of: by default each farm and the load on its own. */
  readonly bandOf?: 'each' | 'netLoad';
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
  const stacked = { scarce: pathAt('lowMw', 'highMw'), plentiful: pathAt('highMw', 'lowMw') };
  if (!futures || options.bandOf !== 'netLoad') return stacked;
  const errors = forecast.hours.map((_, hour) =>
    widened(bandOf(netLoadErrorMw(forecast, futures, hour), futures.probabilities, options.coverage), 0),
  );
  const drawnIn = (path: readonly Conditions[], end: keyof Band): Conditions[] =>
    path.map((extreme, hour) => towards(input, forecast.hours[hour], extreme, errors[hour][end]));
  return { scarce: drawnIn(stacked.scarce, 'highMw'), plentiful: drawnIn(stacked.plentiful, 'lowMw') };
}

/** Every farm and load goes the same share of the way to its extreme, until net load errs by that much. */
function towards({ system }: PolicyInput, central: Conditions, extreme: Conditions, errorMw: number): Conditions {
  const wholeMw = netLoadMw(extreme) - netLoadMw(central);
  const share = Math.abs(wholeMw) > 1e-9 ? errorMw / wholeMw : 0;
  const moved = (kind: 'windMw' | 'loadMw'): number[] =>
    central[kind].map((mw, index) => mw + share * (extreme[kind][index] - mw));
  const windMw = moved('windMw').map((mw, farm) =>
    clamp(mw, 0, Math.max(system.wind[farm].capacityMw, extreme.windMw[farm])),
  );
  return { ...central, windMw, loadMw: moved('loadMw') };
}

export function widened({ lowMw, highMw }: Band, mw: number): Band {
  return { lowMw: Math.min(lowMw, mw), highMw: Math.max(highMw, mw) };
}
