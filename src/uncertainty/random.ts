import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';

/** Which of the possible worlds a run meets. */
export interface Chance {
  readonly seed: number;
  readonly replication: number;
}

export interface RandomStream {
  /** From 0 up to, but not including, 1. */
  uniform(): number;
  normal(): number;
}

/**
 * The draws for one purpose, component and calendar day. Since every stream has its own key, neither the policy, nor
 * the order of components, nor adding one changes any other draw.
 */
export function randomStream({ seed, replication }: Chance, purpose: string, id: string, day: number): RandomStream {
  // Hashed, because seedrandom repeats a short key to fill its state, so that `1` and `11` would give one stream.
  const key = createHash('sha256')
    .update(JSON.stringify([seed, replication, purpose, id, day]))
    .digest('hex');
  const uniform = seedrandom(key);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
