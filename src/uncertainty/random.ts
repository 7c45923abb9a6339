import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';

/** Which of the possible worlds a run meets. */
export interface RandomKey {
  readonly seed: number;
  readonly replication: number;
  /** Counted from 1. The day that happens has none. */
  readonly trial?: number;
  /** In place of draws, all weather and all of its errors stay at this normal score. */
  readonly steadyScore?: number;
}

export function steadyAt(steadyScore: number): RandomKey {
  return { seed: 0, replication: 0, steadyScore };
}

export interface RandomStream {
  /** From 0 up to, but not including, 1. */
  uniform(): number;
  normals(count: number): Float64Array;
}

/**
 * The draws for one purpose, component and calendar day. Since every stream has its own key, neither the policy, nor
 * the order of components, nor adding one changes any other draw.
 */
export function randomStream(
  { seed, replication, trial }: RandomKey,
  purpose: string,
  id: string,
  day: number,
): RandomStream {
  // Hashed, because seedrandom repeats a short key to fill its state, so that `1` and `11` would give one stream.
  const key = createHash('sha256')
    .update(JSON.stringify([seed, replication, purpose, id, day, ...(trial ? [trial] : [])]))
    .digest('hex');
  const uniform = seedrandom(key);
  const normals = (count: number): Float64Array => {
    const values = new Float64Array(count);
    for (let index = 0; index < count; index += 2) {
      // Box and Muller. The quick numbers have 32 bits, which reach 6.6 deviations.
      const radius = Math.sqrt(-2 * Math.log(1 - uniform.quick()));
      const angle = 2 * Math.PI * uniform.quick();
      values[index] = radius * Math.cos(angle);
      if (index + 1 < count) values[index + 1] = radius * Math.sin(angle);
    }
    return values;
  };
  return { uniform, normals };
}
