import type { Estimate } from './interval.js';
import type { Difference } from './pairing.js';
import type { Standing } from './ranking.js';

// Policies are judged by what their trials expect and, in a study without trials, by the days that happened.

export function judgedDifference(difference: Difference): Estimate & { relative: number } {
  const { expectedDifference: mean, expectedLow95, expectedHigh95, expectedRelativeDifference } = difference;
  if (mean !== null)
    return { mean, low95: expectedLow95, high95: expectedHigh95, relative: expectedRelativeDifference ?? 0 };
  const { meanDailyCostDifference, low95, high95, relativeDifference } = difference;
  return { mean: meanDailyCostDifference, low95, high95, relative: relativeDifference };
}

export function judgedCost({
  expectedDailyCost,
  expectedLow95,
  expectedHigh95,
  meanDailyCost,
  low95,
  high95,
}: Standing): Estimate {
  if (expectedDailyCost === null) return { mean: meanDailyCost, low95, high95 };
  return { mean: expectedDailyCost, low95: expectedLow95, high95: expectedHigh95 };
}

export function judgedShares(standing: Standing): { shedShare: number; curtailmentShare: number } {
  return {
    shedShare: standing.expectedShedShare ?? standing.shedShare,
    curtailmentShare: standing.expectedCurtailmentShare ?? standing.curtailmentShare,
  };
}

/** Undefined if there is no interval, or if it is so wide that one of the two costs would be negative at an end. */
export function tellingInterval(difference: Difference): { low95: number; high95: number } | undefined {
  const { mean, low95, high95, relative } = judgedDifference(difference);
  if (low95 === null || high95 === null) return undefined;
  const baselineCost = relative === 0 ? Infinity : mean / relative;
  return low95 < -baselineCost || high95 > Math.abs(baselineCost + mean) + Math.max(0, mean)
    ? undefined
    : { low95, high95 };
}

/** The end that is nearer to zero, if zero lies outside the interval. It can be told even where the other end cannot. */
export function leastDifference(difference: Difference): number | undefined {
  const { low95, high95 } = judgedDifference(difference);
  if (low95 === null || high95 === null || low95 * high95 <= 0) return undefined;
  return low95 > 0 ? low95 : high95;
}
