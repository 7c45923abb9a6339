import type { Day, Plan } from './interface/types.js';

/** The cheapest commitment for the central forecast that holds the rule's reserve (Papavasiliou and Oren, DUC). */
export function planDeterministic(day: Day<unknown>): Plan {
  const model = day.newModel();
  model.addDispatch();
  return model.solve();
}
