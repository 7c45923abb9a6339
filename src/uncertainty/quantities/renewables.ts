import type { Quantity } from './quantity.js';
import { hasActuals, replayedMw, replayedPartMw } from './replay.js';

/** Other plant is replayed, and keeps its forecast: an error in solar power says little about the hours after sunset. */
export const RENEWABLES: Quantity = {
  name: 'renewable',
  list: 'renewables',
  sign: -1,
  isSampled: () => false,
  isReplayed: ({ series }) => hasActuals(series.renewables),

  errors({ series }, { firstHour, hours }) {
    const actualMw = hours.map(({ renewableMw }, hour) => replayedMw(series.renewables, renewableMw, firstHour + hour));
    return { sites: [], mwAt: (hour) => actualMw[hour], siteMwAt: () => 0 };
  },

  withinHours:
    ({ series }, _randomKey, midnight, hourly, perHour) =>
    (hour, part) =>
      hourly[hour].renewableMw.map((mw, plant) =>
        replayedPartMw(series.renewables[plant], mw, midnight + hour, part, perHour),
      ),

  expectedMw: (_source, { hours }, _present, _hour, later) => hours[later].renewableMw,

  fresh: (_source, { hours }, seen) => ({ scores: [], mwAt: (lead) => hours[seen.length - 1 + lead].renewableMw }),

  futures: () => undefined,
};
