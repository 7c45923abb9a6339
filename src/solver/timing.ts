import { channel } from 'node:diagnostics_channel';

/** `market` holds the searches that clear the market, as against those of a policy. */
export type Stage = 'first relaxation' | 'cuts' | 'search' | 'market';

export interface StageTime {
  readonly stage: Stage;
  /** The stages that it was a part of, the outermost first. */
  readonly within: readonly Stage[];
  readonly seconds: number;
}

/** Carries a `StageTime` whenever a stage ends. The benchmarks listen, and no result depends on it. */
export const stageTimes = channel('windlass:stage');

const underWay: Stage[] = [];

export function timed<Result>(stage: Stage, work: () => Result): Result {
  if (!stageTimes.hasSubscribers) return work();
  const startedMs = performance.now();
  underWay.push(stage);
  try {
    return work();
  } finally {
    underWay.pop();
    stageTimes.publish({ stage, within: [...underWay], seconds: (performance.now() - startedMs) / 1000 });
  }
}
