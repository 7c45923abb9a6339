import type { Day, Plan } from './interface/types.js';
import type { BandOptions } from './wind-bounds.js';

/** Dvorkin's IUC: eq. 2 to 9 and 17 to 26. */
export function planInterval(day: Day<BandOptions>): Plan {
  const { coverage, bandFraction: fraction, bandOf } = day.options;
  const covering = bandOf === 'netLoad' ? { netLoad: coverage } : coverage;
  const model = day.newModel();
  const dispatch = model.addDispatch({ band: day.band(fraction === undefined ? covering : { fraction }) });
  const plan = model.solve();
  return { ...plan, columns: { uncoveredMwh: plan.value(dispatch.uncoveredMwh) } };
}
