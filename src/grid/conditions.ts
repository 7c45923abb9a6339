import { total } from './arrays.js';

/** What the system faces in one hour, whether forecast or real. Each list follows the system's list of that name. */
export interface Conditions {
  readonly loadMw: readonly number[];
  readonly windMw: readonly number[];
  readonly renewableMw: readonly number[];
  /** What each reserve product requires. */
  readonly productMw: readonly number[];
  readonly unitAvailable: readonly boolean[];
  readonly lineInService: readonly boolean[];
  readonly linkInService: readonly boolean[];
  /** The values of the system's `hourly` fields, if it has any. */
  readonly hourly?: readonly number[];
}

export function netLoadMw({
  loadMw,
  windMw,
  renewableMw,
}: Pick<Conditions, 'loadMw' | 'windMw' | 'renewableMw'>): number {
  return total(loadMw) - total(windMw) - total(renewableMw);
}
