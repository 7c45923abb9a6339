import { toInlineForm } from '../input/system/inline-form.js';
import { readScenario } from '../input/scenario/read.js';
import { findScenario } from '../input/scenario/source.js';
import { scenarioText } from '../report/terminal.js';
import { scenarioWarnings } from '../study/wind-warnings.js';
import { EXIT, print, printJson, tell } from './output.js';
import { overridesOf, type StudyFlags } from './flags.js';
import { warningsText } from '../report/format.js';

export function check(file: string, flags: StudyFlags): number {
  const scenario = readScenario(findScenario(file), { overrides: overridesOf(flags) });
  const warnings = scenarioWarnings(scenario);
  if (flags.json) {
    tell(warningsText(warnings));
    printJson({ system: toInlineForm(scenario.system), warnings });
  } else {
    print(scenarioText({ ...scenario, warnings }));
  }
  return EXIT.done;
}
