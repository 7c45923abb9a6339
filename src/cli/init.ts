import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathFrom, statIfAny } from '../input/files/paths.js';
import { InputError } from '../input/faults/input-error.js';
import { scenarioJsonSchema } from '../input/scenario/json-schema.js';
import { writeNewFiles } from './new-files.js';
import { EXIT, print } from './output.js';
import { Reading } from '../input/files/reading.js';
import { loadInlineSystem } from '../input/system/convert.js';
import { bundledPath } from '../grid/package.js';

export function init(dir: string, flags: { case?: string }): number {
  const bundled = (path: string): string => readFileSync(bundledPath(path), 'utf8');
  if (flags.case !== undefined && !statIfAny(flags.case)) throw new InputError(`--case ${flags.case}: no such file`);
  const from = flags.case === undefined ? 'rts24' : JSON.stringify(pathFrom(dir, flags.case));
  const starter = bundled('config/starter.yaml');
  const scenarioFile = join(dir, 'scenario.yaml');
  writeNewFiles(
    new Map([
      [scenarioFile, flags.case === undefined ? starter : fitted(starter, from, flags.case)],
      [join(dir, 'scenario.schema.json'), `${JSON.stringify(scenarioJsonSchema())}\n`],
      [join(dir, 'policy.mjs'), bundled('examples/lull-policy.mjs').replace('lull-policy.mjs', 'policy.mjs')],
    ]),
  );
  print(
    `Wrote ${scenarioFile}, with a schema for editors and a policy to change.\nNext: windlass compare ${scenarioFile}`,
  );
  return EXIT.done;
}

/** The starter, for the user's own system. A study of uncertain wind needs some, so one without any gets a farm. */
function fitted(starter: string, from: string, path: string): string {
  const { wind = [], loads } = loadInlineSystem(new Reading(), path, [], false);
  const sizeOf = ({ forecastMw }: (typeof loads)[number]): number => (typeof forecastMw === 'number' ? forecastMw : 0);
  let text = starter.replace('from: rts24', () => `from: ${from}`);
  if (loads.some(({ forecastMw }) => typeof forecastMw !== 'number'))
    text = text.replace('  loadProfile:', '  # loadProfile:');
  if (wind.length > 0) return text;
  const { bus } = loads.reduce((largest, load) => (sizeOf(load) > sizeOf(largest) ? load : largest));
  const farm = `{ id: ridge, ${bus === undefined ? '' : `bus: ${JSON.stringify(bus)}, `}capacityMw: 200 }`;
  return text.replace(
    /# wind:\n.*/,
    () =>
      `wind:\n    # The system has no wind, so this farm is made up, at its largest load. Its weather is synthetic.\n    - ${farm}`,
  );
}
