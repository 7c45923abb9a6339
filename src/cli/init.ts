import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledPath, pathFrom, statIfAny } from '../input/files/paths.js';
import { InputError } from '../input/faults/input-error.js';
import { scenarioJsonSchema } from '../input/scenario/json-schema.js';
import { writeNewFiles } from './new-files.js';
import { EXIT, print } from './output.js';

export function init(dir: string, flags: { case?: string }): number {
  const bundled = (path: string): string => readFileSync(bundledPath(path), 'utf8');
  if (flags.case !== undefined && !statIfAny(flags.case)) throw new InputError(`--case ${flags.case}: no such file`);
  const from = flags.case === undefined ? 'rts24' : JSON.stringify(pathFrom(dir, flags.case));
  const scenarioFile = join(dir, 'scenario.yaml');
  writeNewFiles(
    new Map([
      [scenarioFile, bundled('config/starter.yaml').replace('from: rts24', () => `from: ${from}`)],
      [join(dir, 'scenario.schema.json'), `${JSON.stringify(scenarioJsonSchema())}\n`],
      [join(dir, 'policy.mjs'), bundled('examples/lull-policy.mjs').replace('lull-policy.mjs', 'policy.mjs')],
    ]),
  );
  print(
    `Wrote ${scenarioFile}, with a schema for editors and a policy to change.\nNext: windlass compare ${scenarioFile}`,
  );
  return EXIT.done;
}
