import { parse } from 'node:path';
import { HOURS_PER_DAY } from '../grid/calendar.js';
import type { System } from '../grid/system.js';
import type { Scenario } from '../simulation/scenario.js';
import { forecastEnergy } from '../simulation/wind-share.js';
import { EQUIPMENT, type Outage } from '../uncertainty/outages.js';
import { readDocument } from './document.js';
import { readInlineSystem } from './inline-system.js';
import { Faults } from './input-error.js';
import { applyOverrides, type Override } from './overrides.js';
import { readPolicy } from './policies.js';
import { scenarioSchema, type ScenarioSpec } from './scenario-schema.js';
import { SeriesReader } from './series-reader.js';
import { suggestNearest } from './suggest.js';
import { systemSchema } from './system-schema.js';
import { hasActuals, readSystemSeries } from './system-series.js';
import { findSystem } from './system-source.js';
import { readEnsemble } from './uncertainty/ensemble.js';
import { readWindSettings } from './uncertainty/schema.js';
import { prepareWindFits } from './uncertainty/wind-fits.js';
import { validate } from './validate.js';
import { findWarnings } from './warnings.js';

/** Reads a scenario and all that it points at. Whatever is wrong with them is an `InputError` here, before any solve. */
export function loadScenario(file: string, overrides: readonly Override[] = []): Scenario {
  const document = applyOverrides(readDocument(file), overrides);
  const spec = validate(scenarioSchema, document.value, document.locate);
  const period = {
    startHour: spec.start,
    firstHour: spec.start - spec.warmupDays * HOURS_PER_DAY,
    endHour: spec.start + spec.days * HOURS_PER_DAY,
  };

  const source = findSystem(spec.system, document, spec.market.reserveProducts === true);
  const written = validate(systemSchema, source.value, source.locate);
  const systemSpec = spec.market.reserveProducts === false ? { ...written, reserves: [] } : written;
  const systemFaults = new Faults(source.locate);
  const system = readInlineSystem(systemSpec, spec.market, systemFaults);
  const wind = spec.uncertainty.wind ?? (systemSpec.wind.every(hasActuals) ? 'replay' : 'sampled');
  const own = readSystemSeries(systemSpec, source.file, period, { ...spec.uncertainty, wind }, systemFaults);
  systemFaults.throwIfAny();

  const faults = new Faults(document.locate);
  const reader = new SeriesReader(file, period, faults);
  const series = { ...own.series, ensemble: readEnsemble(spec.uncertainty.ensemble, system, reader) };
  const { load, outages, loadModel } = spec.uncertainty;
  const uncertainty = { wind, load, outages, windModel: readWindSettings(spec.uncertainty, faults), loadModel };
  faults.throwIfAny();
  const { fits, notes } = prepareWindFits({ system, series, uncertainty }, spec, file, period, faults);
  const names = new Set([...document.keysAt(['policies']), ...Object.keys(spec.policies)]);
  const scenario = {
    name: spec.name ?? parse(file).name,
    startHour: spec.start,
    days: spec.days,
    warmupDays: spec.warmupDays,
    dataEndHour: Math.min(own.dataEndHour, reader.dataEndHour),
    seed: spec.seed,
    replications: spec.replications,
    system,
    series,
    windShare: spec.windShare,
    uncertainty,
    windFits: fits,
    events: [...readOutages(spec, 'events', system, faults), ...readOutages(spec, 'maintenance', system, faults)],
    market: spec.market,
    solver: spec.solver,
    policies: new Map(
      [...names]
        .filter((name) => Object.hasOwn(spec.policies, name))
        .map((name) => [name, readPolicy(spec.policies[name], system, spec.market, ['policies', name], faults)]),
    ),
  };
  const complete = { ...scenario, warnings: [...(source.warnings ?? []), ...findWarnings(scenario), ...notes] };
  if (spec.windShare) {
    const { windMwh, loadMwh } = forecastEnergy(complete, 1);
    if (windMwh <= 0 || loadMwh <= 0) faults.add(['windShare'], 'a share needs both forecast wind and forecast load');
  }
  faults.throwIfAny();
  return complete;
}

function readOutages(spec: ScenarioSpec, list: 'events' | 'maintenance', system: System, faults: Faults): Outage[] {
  const all = EQUIPMENT.flatMap((equipment) => system[equipment].map(({ id }, index) => ({ id, equipment, index })));
  return spec[list].flatMap(({ outage, at, hours }, position) => {
    const found = all.filter(({ id }) => id === outage);
    const path = [list, position, 'outage'];
    if (found.length > 1) faults.add(path, `"${outage}" names both a unit and a line; rename one`);
    if (found.length === 0) {
      const ids = all.map(({ id }) => id);
      faults.add(path, `there is no unit, line or link "${outage}"${suggestNearest(outage, ids)}`);
    }
    return found.map(({ equipment, index }) => ({
      equipment,
      index,
      firstHour: at,
      endHour: at + hours,
      planned: list === 'maintenance',
    }));
  });
}
