import * as adequacy from './adequacy.js';
import { aids } from './aids.js';
import { bridge } from './bridge.js';
import { coverage } from './coverage.js';
import * as days from './days.js';
import { fresh } from './fresh.js';
import { lines } from './lines.js';
import { reading } from './reading.js';
import { report } from './report.js';
import { scenarios } from './scenarios.js';
import { screen } from './screen.js';
import { large, search, tight } from './search.js';
import * as simulation from './simulation.js';
import { release } from './release.js';
import { summer } from './summer.js';
import { growth } from './growth.js';
import { validation } from './validation.js';
import { seams } from './seams.js';
import { sampling, warmup } from './sampling.js';

const BENCHMARKS = {
  release,
  aids,
  validation,
  summer,
  search,
  tight,
  large,
  ...days,
  growth,
  seams,
  scenarios,
  report,
  lines,
  reading,
  ...simulation,
  bridge,
  screen,
  coverage,
  sampling,
  warmup,
  fresh,
  ...adequacy,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : ['release', 'search', 'growth'];
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
for (const name of names) {
  console.log(`# ${name}`);
  await BENCHMARKS[name]();
}
