import { scaled } from './figures.js';

// Figures of a sampled study, as `judge` gives it.

const inBase = (entries, policy) => entries.find((own) => own.policy === policy && own.case === 'base');

export const costOf = (study, policy) => inBase(study.standings, policy).figures.totalCost.mean;

/** In one figure, day by day. */
export function difference(study, policy, rival, figure, scale = 1) {
  const { differences, pairedDays } = inBase(study.heldAgainst(rival), policy);
  return scaled(differences[figure], scale, pairedDays);
}

/** In percent of the rival's cost. */
export const against = (study, policy, rival) =>
  difference(study, policy, rival, 'totalCost', 100 / costOf(study, rival));

/** What a case changes in a policy's cost, in percent. */
export function effectOf(study, policy, ofCase) {
  const { differences, pairedDays } = study.effects.find((own) => own.policy === policy && own.case === ofCase);
  return scaled(differences.totalCost, 100 / costOf(study, policy), pairedDays);
}
