import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, show, windlass } from './support.js';

/** The tuned search against HiGHS on its own, on the same formulation, to a proven 1%. */
export function search() {
  const folder = join(DATA, 'pglib-uc/rts_gmlc');
  const days = readdirSync(folder).map((name) => {
    const [tuned, plain] = ['tuned', 'plain'].map((kind) =>
      windlass('solve', join(folder, name), '--search', kind, '--time-limit', '300'),
    );
    return { name, tuned, plain };
  });
  const cells = ({ seconds, objective, bound }) => [seconds.toFixed(1), Math.floor(bound), Math.ceil(objective)];
  const [tuned, plain] = ['tuned', 'plain'].map((kind) => days.reduce((sum, day) => sum + day[kind].seconds, 0));
  show([
    ['Day', 'Tuned, s', 'Bound', 'Cost', 'Plain, s', 'Bound', 'Cost'],
    ...days.map((day) => [day.name, ...cells(day.tuned), ...cells(day.plain)]),
  ]);
  console.log(
    `Tuned ${tuned.toFixed(1)} s, plain ${plain.toFixed(1)} s: ${(plain / tuned).toFixed(1)} times as fast.\n`,
  );
}
