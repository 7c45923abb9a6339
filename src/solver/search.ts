import { loadHighs, type Highs, type Bounds } from './highs.js';
import { solveMip, type Limit } from './mip.js';
import type { Problem } from './problem.js';
import { Relaxation, type LinearSolution } from './relaxation.js';
export interface SearchSettings {
  readonly gap: number;
  readonly search: 'tuned' | 'plain';
  readonly maxNodes: number;
  readonly timeLimitSeconds: number;
}
export const DEFAULT_SEARCH: SearchSettings = { gap: 0.01, search: 'tuned', maxNodes: 20000, timeLimitSeconds: 100 };
export interface Proof {
  objective: number;
  bound: number;
  gap: number;
  limit: Limit | undefined;
  trace?: string;
}
export type Search = (problem: Problem) => { solution: LinearSolution; proof: Proof };
let loaded: Promise<Highs> | undefined;
const E = process.env;
export async function createSearch(settings: SearchSettings): Promise<Search> {
  const highs = await (loaded ??= loadHighs());
  return (problem) =>
    Relaxation.use(highs, problem, (lp) => {
      const t0 = performance.now();
      let trace = '';
      const ints = problem.integer.flatMap((x, i) => (x ? [i] : []));
      let best: LinearSolution | undefined;
      let bound = -Infinity;
      const log = (s: string) => {
        trace += ` | ${s} ${((performance.now() - t0) / 1000).toFixed(2)}s ${best ? (100 * (1 - bound / best.objective)).toFixed(2) : ''}`;
      };
      const done = () => best && best.objective - bound <= settings.gap * Math.abs(best.objective) + 1e-6;
      const fix = (values: Float64Array): void => {
        const lower = [...problem.lower],
          upper = [...problem.upper];
        for (const c of ints) lower[c] = upper[c] = Math.round(values[c]);
        const s = lp.solveWithin({ lower, upper });
        if (s && (!best || s.objective < best.objective)) best = s;
      };
      const frac = (x: number) => Math.abs(x - Math.round(x)) > 1e-6;
      const finish = () => ({
        solution: best!,
        proof: { objective: best!.objective, bound, gap: 1 - bound / best!.objective, limit: undefined, trace },
      });
      const base = { mip_rel_gap: settings.gap, time_limit: settings.timeLimitSeconds };
      if (settings.search === 'plain' && ints.length) {
        while (!done()) {
          const o = solveMip(highs, problem, { options: base });
          bound = Math.max(bound, o.bound);
          fix(o.values!);
          log('plain');
          if (o.limit) break;
        }
        return finish();
      }
      const root = lp.solve();
      bound = root.objective;
      log(`lp ${bound.toFixed(0)} f${problem.chains.flat().filter((c) => frac(root.values[c])).length}`);
      if (!ints.some((c) => frac(root.values[c]))) {
        if (ints.length) fix(root.values);
        else best = root;
        return finish();
      }
      if (E.DIVE) {
        const lower = [...problem.lower],
          upper = [...problem.upper];
        let cur: LinearSolution | undefined = root;
        let n = 0;
        while (cur) {
          const v: Float64Array = cur.values;
          const f = problem.chains.flat().filter((c) => frac(v[c]));
          if (!f.length) {
            fix(v);
            break;
          }
          const top = Math.max(...f.map((c) => v[c]));
          const c = f.find((c) => v[c] === top)!;
          const prev: number = cur.objective;
          lower[c] = 1;
          n++;
          cur = lp.solveWithin({ lower, upper });
          if (!cur || cur.objective - prev > Number(E.DIVE) * bound) {
            const up = cur?.objective ?? Infinity;
            lower[c] = 0;
            upper[c] = 0;
            cur = lp.solveWithin({ lower, upper });
            n++;
            if (!cur || cur.objective > up) {
              lower[c] = upper[c] = 1;
              cur = lp.solveWithin({ lower, upper });
            }
          }
        }
        log('dive' + n);
        if (done()) return finish();
      }
      const around = (free: (c: number) => boolean, reach: number, at: Float64Array): Bounds => {
        const lower = [...problem.lower],
          upper = [...problem.upper];
        for (const chain of problem.chains)
          chain.forEach((c, i) => {
            if (!chain.slice(Math.max(0, i - reach), i + reach + 1).some(free)) lower[c] = upper[c] = Math.round(at[c]);
          });
        return { lower, upper };
      };
      const sub = (name: string, bounds: Bounds) => {
        const o = solveMip(highs, problem, {
          bounds,
          start: best?.values,
          options: {
            ...base,
            mip_rel_gap: settings.gap * Number(E.SG ?? 0.3),
            objective_target: bound / (1 - settings.gap),
            mip_max_nodes: Number(E.SN ?? 100),
            ...JSON.parse(E.SO ?? '{}'),
          },
        });
        if (o.values) fix(o.values);
        log(name);
      };
      const differs = (c: number) =>
        frac(root.values[c]) || (!!best && Math.abs(best.values[c] - root.values[c]) > 1e-6);
      sub('near', around(differs, Number(E.R ?? 2), root.values));
      if (done()) return finish();
      if (!E.NOWIDE) sub('wide', around(differs, 1000, root.values));
      while (!done()) {
        const o = solveMip(highs, problem, { start: best?.values, options: { ...base, ...JSON.parse(E.FO ?? '{}') } });
        bound = Math.max(bound, o.bound);
        fix(o.values!);
        log('full');
        if (o.limit) break;
      }
      return finish();
    });
}
