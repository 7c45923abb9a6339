import { sumOf } from '../grid/arrays.js';
import { formatDate, formatTime, HOURS_PER_DAY } from '../grid/calendar.js';
import { statedWind } from '../grid/wind-level.js';
import { Reading, type InputFile } from '../input/files/reading.js';
import { toInlineForm } from '../input/system/inline-form.js';
import type { Override } from '../input/scenario/overrides.js';
import { readScenario } from '../input/scenario/read.js';
import { isRandom, samplesOutcomes, sharesWeather, type Scenario } from '../simulation/scenario.js';
import { settingsOf, sweptWinds, WIND_FLAGS, type StudyRequest } from './plan.js';
import type { Manifest, ResolvedScenario } from './storage/manifest.js';
import { ownFleetOf } from './wind-warnings.js';

/** One scenario for each setting, and the files that they were read from. */
export function readScenarios(
  request: StudyRequest,
  more: readonly Override[] = [],
  kept: Manifest['bundled'] = {},
): { scenarios: Scenario[]; inputs: InputFile[]; bundled: Record<string, string> } {
  const bundled = { ...kept };
  // Loading with the largest level checks that there is any wind to scale.
  const wind = sweptWinds(request).map(({ key, values }) => ({
    key,
    value: Math.max(...values),
    source: WIND_FLAGS[key],
  }));
  const policies = [...(request.policies ?? []), ...(request.baseline === undefined ? [] : [request.baseline])];
  const inputs = new Map<string, InputFile>();
  const result = settingsOf(request).map((setting) => {
    const varied = request.vary.map(({ key, values, given }) => {
      const text = setting[key];
      return given
        ? { key, value: given[values.indexOf(text)], source: `vary ${key}=${text}` }
        : { key, text, source: `--vary ${key}=${text}` };
    });
    const reading = new Reading(bundled);
    const scenario = readScenario(
      request,
      { overrides: [...request.overrides, ...varied, ...wind, ...more], policies },
      reading,
    );
    for (const input of reading.inputs) inputs.set(input.file, input);
    return scenario;
  });
  const isWorthTrying = (scenario: Scenario): boolean => request.command !== 'run' && samplesOutcomes(scenario);
  const scenarios = result.map((own) => (own.trials === 'auto' && !isWorthTrying(own) ? { ...own, trials: 0 } : own));
  return { scenarios, inputs: [...inputs.values()], bundled };
}

export function describeScenario(scenario: Scenario): ResolvedScenario {
  const { name, days, warmupDays, seed, replications, market, solver, system, warnings } = scenario;
  const { startHour, dataEndHour } = scenario;
  const stated = statedWind(scenario);
  const described = {
    name,
    start: formatDate(startHour),
    days,
    warmupDays,
    seed,
    replications,
    sample: scenario.sample,
    ...(stated && { [stated.key]: stated.value }),
    trials: scenario.trials,
    segments: scenario.segments,
    uncertainty: scenario.uncertainty,
    events: scenario.events.map(({ equipment, index, firstHour, endHour, planned }) => ({
      outage: system[equipment][index].id,
      at: formatTime(firstHour),
      hours: endHour - firstHour,
      planned,
    })),
    market,
    solver,
    policies: Object.fromEntries(scenario.policies),
    system: toInlineForm(system) as ResolvedScenario['system'],
    sharedWeather: sharesWeather(scenario),
    random: isRandom(scenario),
    ownFleet: stated?.value ? ownFleetOf(scenario) : undefined,
    dataDays: Number.isFinite(dataEndHour) ? Math.floor((dataEndHour - startHour) / HOURS_PER_DAY) : undefined,
    freeStartCost: sumOf(system.units, (unit) =>
      unit.initial || unit.mustRun ? 0 : (unit.startCosts.at(-1)?.cost ?? 0),
    ),
    warnings,
  };
  return described;
}
