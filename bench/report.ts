import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { study, windlass } from './support.js';

const DAYS = 366;

/** The report of 8 policies x 5 shares x 366 days. One simulated day is copied through the year, for only size counts. */
export function report() {
  const policies = Object.fromEntries(
    [0, 1, 2, 3, 4, 5, 6, 7].map((step) => [
      `reserve${3 * step}`,
      { kind: 'deterministic', reserve: { loadFraction: 0.03 * step } },
    ]),
  );
  const { dir, runs } = study(
    { system: 'rts24', start: '2020-01-01', days: 1, solver: { gap: 0.2 }, policies },
    '--wind',
    '10,20,30,40,50',
  );
  const change = (file, changes) =>
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), ...changes }));
  for (const run of runs) {
    const bytes = {};
    for (const name of ['days.jsonl', 'profiles.jsonl']) {
      const file = join(dir, run.dir, name);
      const day = JSON.parse(readFileSync(file, 'utf8'));
      const lines = Array.from({ length: DAYS }, (_, index) => {
        const date = new Date(Date.UTC(2020, 0, 1 + index)).toISOString().slice(0, 10);
        return `${JSON.stringify({ ...day, date, totalCost: day.totalCost && day.totalCost * (1 + 0.2 * Math.sin(index)) })}\n`;
      });
      writeFileSync(file, lines.join(''));
      bytes[name] = statSync(file).size;
    }
    change(join(dir, run.dir, 'checkpoint.json'), { bytes, daysDone: DAYS });
  }
  change(join(dir, 'study.json'), { days: DAYS, firstDays: DAYS });
  const { wallSeconds } = windlass('report', dir);
  console.log(`${(statSync(join(dir, 'report.html')).size / 1e6).toFixed(1)} MB in ${wallSeconds.toFixed(1)} s.\n`);
}
