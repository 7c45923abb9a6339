import { toInlineForm } from '../input/system/inline-form.js';
import { findScenarioFile, loadScenario } from '../input/scenario.js';
import { scenarioText, warningsText } from '../report/terminal.js';
import { EXIT, print, printJson, tell } from './output.js';
import { overridesOf, type StudyFlags } from './simulate.js';

export function check(file: string, flags: StudyFlags): number {
  const scenario = loadScenario(findScenarioFile(file), overridesOf(flags));
  if (flags.json) {
    tell(warningsText(scenario.warnings));
    printJson({ system: toInlineForm(scenario.system), warnings: scenario.warnings });
  } else {
    print(scenarioText(scenario));
  }
  return EXIT.done;
}
