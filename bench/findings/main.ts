import { dvorkin, papavasiliou, realWind, season, wang, yan, yang } from './claims.js';
import { describeEffort } from './figures.js';
import { conduct } from './studies.js';

const FINDINGS = { papavasiliou, dvorkin, wang, yang, yan, season, 'real-wind': realWind };

const [name, ...flags] = process.argv.slice(2);
if (!Object.hasOwn(FINDINGS, name)) {
  console.error(
    `Name one of: ${Object.keys(FINDINGS).join(', ')}. Options after it, such as --workers 2, go to its studies.`,
  );
  process.exit(2);
}
FINDINGS[name]((studyName) => {
  const study = conduct(studyName, flags);
  console.log(`${studyName}: ${describeEffort(study.summary)}\n`);
  return study;
});
