import { clamp, largest } from '../../grid/arrays.js';

export interface WindState {
  readonly mw: number;
  readonly probability: number;
  /** By state of the next hour: the chance of going there from here. Empty in the last hour. */
  readonly transitions: readonly number[];
}

/**
 * The Markov chain of wind that is given by hour and future (Yan and others, section III-B), by hour. Each hour's range is cut into `count` equal
 * parts. A part that some future visits is a state, at the mean of its visitors, so the chain keeps the futures' mean.
 */
export function markovChain(
  windMw: readonly Float64Array[],
  probabilities: Float64Array,
  count: number,
): WindState[][] {
  const visits = windMw.map((values) => {
    const [lowMw, highMw] = [-largest([...values].map((mw) => -mw)), largest([...values])];
    const parts = [...values].map((mw) =>
      clamp(Math.floor((count * (mw - lowMw)) / (highMw - lowMw || 1)), 0, count - 1),
    );
    const visited = [...new Set(parts)].sort((left, right) => left - right);
    return { stateCount: visited.length, stateOf: parts.map((part) => visited.indexOf(part)) };
  });
  return visits.map(({ stateCount, stateOf }, hour) => {
    const next = visits.at(hour + 1);
    const sums = Array.from({ length: stateCount }, () => ({
      mw: 0,
      probability: 0,
      moves: new Array<number>(next?.stateCount ?? 0).fill(0),
    }));
    probabilities.forEach((probability, future) => {
      const sum = sums[stateOf[future]];
      sum.mw += probability * windMw[hour][future];
      sum.probability += probability;
      if (next) sum.moves[next.stateOf[future]] += probability;
    });
    return sums.map(({ mw, probability, moves }) => ({
      mw: mw / probability,
      probability,
      transitions: moves.map((move) => move / probability),
    }));
  });
}
