import { LEAST_REACTANCE_PU, MOST_MW } from '../system/fields.js';
import type { Row } from './row.js';

export interface BranchFigures {
  readonly reactancePu: number;
  readonly limitMw: number | undefined;
  readonly emergencyLimitMw: number | undefined;
  readonly tapRatio: number;
  readonly shiftDegrees: number;
  readonly isAngleLimited: boolean;
  /** What its angle limits allow, where that is less than `limitMw` in one direction. */
  readonly oneWay?: { readonly minMw: number | undefined; readonly maxMw: number | undefined };
}

const FULL_TURN_DEGREES = 360;

/** In a DC model flow follows from the angle across a branch, so a limit on the one is a limit on the other. */
export function readBranch(row: Row, baseMva: number): BranchFigures {
  const reactancePu = Math.abs(row.get('x')) < LEAST_REACTANCE_PU ? LEAST_REACTANCE_PU : row.get('x');
  const [tapRatio, shiftDegrees] = [row.get('ratio') || 1, row.get('angle')];
  const ratedMw = row.get('rateA') || Infinity;
  const emergencyMw = Math.max(ratedMw, row.get('rateB') || row.get('rateC'));

  const angles = [row.orZero('angmin'), row.orZero('angmax')];
  if (angles[0] > angles[1]) throw row.fault(`angmin ${angles[0]} is above angmax ${angles[1]}`);
  const [minMw, maxMw] = (angles.some(Boolean) ? angles : [-Infinity, Infinity])
    .map((degrees) => (Math.abs(degrees) >= FULL_TURN_DEGREES ? degrees * Infinity : degrees))
    .map((degrees) => (baseMva * (degrees - shiftDegrees) * Math.PI) / (180 * reactancePu * tapRatio))
    .map((mw) => (Math.abs(mw) > MOST_MW ? mw * Infinity : mw))
    .sort((left, right) => left - right);
  const limitMw = Math.min(ratedMw, Math.max(-minMw, maxMw));
  const oneWay = { minMw: minMw > -limitMw ? minMw : undefined, maxMw: maxMw < limitMw ? maxMw : undefined };
  const isOneWay = (oneWay.minMw ?? oneWay.maxMw) !== undefined;
  return {
    reactancePu,
    limitMw: limitMw < Infinity ? limitMw : undefined,
    emergencyLimitMw: emergencyMw > limitMw && ratedMw < Infinity ? Math.min(MOST_MW, emergencyMw) : undefined,
    tapRatio,
    shiftDegrees,
    isAngleLimited: isOneWay || limitMw < ratedMw,
    oneWay: isOneWay ? oneWay : undefined,
  };
}
