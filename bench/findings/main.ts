import { papavasiliou } from './papavasiliou.js';
import { curtailment, operator, realWind, season } from './season.js';
import { dvorkin, wang, yan, yang } from './single-days.js';
import { tuning } from './tuning.js';
import { yearTuning } from './year-tuning.js';

const FINDINGS = {
  tuning,
  'year-tuning': yearTuning,
  season,
  operator,
  curtailment,
  'real-wind': realWind,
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
