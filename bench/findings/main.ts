import { papavasiliou } from './papavasiliou.js';
import { methods, operator, recorded, worth } from './questions.js';
import { dvorkin, wang, yan, yang } from './single-days.js';
import { recordedTuning, tuning } from './tuning.js';

const FINDINGS = {
  worth,
  operator,
  methods,
  recorded,
  tuning,
  'recorded-tuning': recordedTuning,
  papavasiliou,
  dvorkin,
  wang,
  yang,
  yan,
};

const name = process.argv[2];
if (!Object.hasOwn(FINDINGS, name)) {
  console.error(
    `Name one of: ${Object.keys(FINDINGS).join(', ')}. Options after it, such as --workers 2, go to its studies.`,
  );
  process.exit(2);
}
FINDINGS[name]();
