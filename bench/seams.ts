import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { sumOf } from '../src/grid/arrays.js';
import { PRESETS, show, study } from './support.js';

const YEAR = { system: 'rts24', start: '2020-01-01', days: 360, windShare: 0.3, policies: { rule35: PRESETS.rule35 } };
const SEGMENTS = 12;

/** A year cut into months, against the unbroken year. */
export function seams() {
  const [whole, cut] = [1, SEGMENTS].map((segments) => {
    const { dir, runs } = study({ ...YEAR, segments }, '--workers', '1');
    console.error(`${segments} segments: ${runs[0].missedGaps} gaps missed, ${runs[0].auditViolations} violations`);
    return parse(readFileSync(join(dir, runs[0].dir, 'daily.csv')), { columns: true, cast: true });
  });
  const row = (name, figure) => {
    const [before, after] = [whole, cut].map((days) => sumOf(days, figure));
    const differing = whole.filter((day, index) => Math.abs(figure(day) - figure(cut[index])) > 0.01).length;
    return [name, Math.round(before), Math.round(after), (100 * (after / before - 1)).toFixed(3), differing];
  };
  show([
    ['Figure', 'Unbroken', `${SEGMENTS} segments`, 'Change, %', 'Days that differ'],
    row('Cost', (day) => day.totalCost),
    row('Cost without shedding', (day) => day.totalCost - day.shedCost),
    row('Shed MWh', (day) => day.shedMwh),
    row('Wind MWh', (day) => day.windAvailableMwh),
  ]);
}
