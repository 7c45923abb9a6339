import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { Day, Plan } from './interface/types.js';

export interface DeterministicOptions {
  /**
   * The hours after the first 24 are planned with the weather of those, and not their own. With `hold-wind`, as in
   * Prescient, wind alone stays as it is in hour 24.
   */
  readonly repeatFirstDay?: boolean | 'hold-wind';
}

/** The cheapest commitment for the central forecast that holds the rule's reserve (Papavasiliou and Oren, DUC). */
export function planDeterministic(day: Day<DeterministicOptions>): Plan {
  const hours = day.forecast.map((own, hour) => {
    if (!day.options.repeatFirstDay) return own;
    const { loadMw, renewableMw, productMw } = day.forecast[hour % HOURS_PER_DAY];
    const holdsWind = day.options.repeatFirstDay === 'hold-wind';
    const { windMw } = day.forecast[holdsWind ? Math.min(hour, HOURS_PER_DAY - 1) : hour % HOURS_PER_DAY];
    return { ...own, loadMw, windMw, renewableMw, productMw };
  });
  const model = day.newModel();
  model.addDispatch(day.options.repeatFirstDay ? { hours } : {});
  return model.solve();
}
