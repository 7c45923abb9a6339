import { show } from '../support.js';
import { shown, verdict } from './figures.js';
import { against, costOf, effectOf } from './sampled.js';
import { fileOf, judge } from './studies.js';

export function papavasiliou() {
  const year = judge('papavasiliou', 'compare', fileOf('papavasiliou'));
  // The paper too picks its best rule in hindsight.
  const [rule] = ['peak10', 'peak20', 'peak30'].toSorted((left, right) => costOf(year, left) - costOf(year, right));
  const row = (claim, paper, found) => [claim, paper, shown(found), verdict(found, paper)];
  show([
    ['Claim', 'Paper', 'Here', 'Verdict'],
    row(`importance against ${rule}`, -2.7, against(year, 'importance', rule)),
    row('Without network or outages', -31, effectOf(year, 'importance', 'simple')),
  ]);
}
