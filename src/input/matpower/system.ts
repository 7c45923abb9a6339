import { clamp } from '../../grid/arrays.js';
import { readBundled } from '../files/document.js';
import { formatPath, type Locate } from '../faults/input-error.js';
import { about } from '../faults/about.js';
import type { InlineSystem, InlineUnit } from '../system/schema.js';
import { readCase, type CaseGenerator, type MatpowerCase } from './case.js';
import { curveOf, isCurved } from './costs.js';
import type { Reading } from '../files/reading.js';

type UnitClass = Required<
  Pick<InlineUnit, 'minUpHours' | 'minDownHours' | 'fast' | 'forcedOutageRate' | 'repairHours'>
> &
  Record<'minShare' | 'rampShare' | 'startCost', number> & { upToMw?: number };

/** The names of MATPOWER's `genfuel`, and the codes in PGLib's comments. */
const FUELS = {
  coal: /^(coal|lignite|wastecoal|cow|ant|bit|lig|sub|wc)$/i,
  gas: /^(ng|gas|lng|og|biogas|lfg)$/i,
  oil: /^(oil|dfo|rfo|pel|jetfuel|kerosene)$/i,
  nuclear: /^(nuclear|nuc)$/i,
  hydro: /^(hydro|hydrops|wat|hyc)$/i,
  wind: /^(wind|wnd)$/i,
  solar: /^(solar|sun)$/i,
};
const SEGMENTS = 4;

/** A case in the inline form, with the commitment data that it lacks filled in. */
export function readMatpowerSystem(reading: Reading, file: string): { value: InlineSystem; locate: Locate } {
  const given = readCase(reading, file);
  const classes = readBundled('config/unit-defaults.yaml') as Record<string, UnitClass[]>;
  const producing = given.generators.filter(({ maxMw }) => maxMw > 0);
  const consuming = given.generators.filter(({ minMw, maxMw }) => minMw < 0 && maxMw <= 0);
  const ofFuel = (fuel: string): CaseGenerator[] => producing.filter((generator) => fuelOf(generator) === fuel);
  const units = producing.filter((generator) => !['wind', 'solar'].includes(fuelOf(generator) ?? ''));
  const loaded = given.buses.filter(({ loadMw }) => loadMw !== 0);

  const value: InlineSystem = {
    ...networkOf(given),
    links: given.links.map(({ id, from, to, minMw, maxMw }) => ({ id, from, to, limitMw: Math.max(-minMw, maxMw) })),
    units: units.map((generator) => toUnit(generator, classes[fuelOf(generator) ?? 'unknown'])),
    wind: ofFuel('wind').map(({ id, bus, maxMw }) => ({ id, bus, capacityMw: maxMw })),
    renewables: ofFuel('solar').map(({ id, bus, maxMw }) => ({
      id,
      bus,
      forecastMw: { profile: 'solar', peakMw: maxMw },
    })),
    loads: [
      ...loaded.map(({ id, loadMw }) => ({ id: `load-${id}`, bus: id, forecastMw: loadMw })),
      ...consuming.map(({ id, bus, minMw, maxMw, setMw }) => ({ id, bus, forecastMw: -clamp(setMw, minMw, maxMw) })),
    ],
  };
  reading.note(
    `${file} has no commitment data. Unless an overlay gives them, minimum times, fast starts and outage rates are ` +
      'assumed by fuel and size, and so are minimum outputs, ramps and start costs where the case has 0. ' +
      'Lines never fail. "windlass convert" shows the figures.',
    ...about(
      units.filter((unit) => !fuelOf(unit)),
      'These units name no known fuel, so their data is assumed by size alone',
    ),
    ...about(
      units.filter(({ cost }) => cost && isCurved(cost)),
      `Polynomial costs are cut into ${SEGMENTS} segments`,
    ),
    ...about(
      units.filter(({ minMw }) => minMw < 0),
      'A negative Pmin is taken as 0, so these units never consume',
    ),
    ...about(
      units.filter(({ stopCost }) => stopCost !== 0),
      'Shutdown costs are left out',
    ),
    ...about(consuming, 'These generators can only consume, and become fixed loads at their Pg'),
    ...about(
      given.generators.filter(({ minMw, maxMw }) => minMw === 0 && maxMw === 0),
      'These generators have no capacity, and are left out',
    ),
    ...about(ofFuel('hydro'), 'These hydro units have no limit on their energy'),
    ...about(
      [...ofFuel('wind'), ...ofFuel('solar')],
      'These wind and solar plants cost nothing, and have assumed weather',
    ),
    ...about(
      given.links.filter(({ minMw, maxMw }) => minMw !== -maxMw),
      'These DC lines get their larger limit both ways',
    ),
  );
  const origins = {
    ...given,
    units,
    wind: ofFuel('wind'),
    renewables: ofFuel('solar'),
    loads: [...loaded, ...consuming],
  };
  return { value, locate: locateIn(file, origins) };
}

export function networkOf({ baseMva, buses, lines }: MatpowerCase): Pick<InlineSystem, 'baseMva' | 'buses' | 'lines'> {
  return {
    baseMva,
    buses: buses.map(({ id, area }) => ({ id, area })),
    lines: lines.map(({ id, from, to, reactancePu, limitMw, emergencyLimitMw, tapRatio, shiftDegrees }) => ({
      id,
      from,
      to,
      reactancePu,
      limitMw,
      emergencyLimitMw,
      tapRatio,
      shiftDegrees,
    })),
  };
}

/** `origins` holds, under each list's name, the rows that its entries came from. */
export function locateIn(file: string, origins: object): Locate {
  return ([list, index, ...rest]) => {
    const row = (origins as Record<string, { place: string; id: string }[] | undefined>)[list]?.[Number(index)];
    return row ? [row.place, row.id, formatPath(rest)].filter(Boolean).join(': ') : `${file}: ${list}`;
  };
}

function fuelOf({ fuel = '' }: CaseGenerator): string | undefined {
  return Object.entries(FUELS).find(([, names]) => names.test(fuel))?.[0];
}

function toUnit(generator: CaseGenerator, classes: readonly UnitClass[]): InlineUnit {
  const { id, bus, maxMw, cost } = generator;
  const usual = classes.find(({ upToMw = Infinity }) => maxMw <= upToMw) ?? classes[0];
  const { minUpHours, minDownHours, fast, forcedOutageRate, repairHours } = usual;
  const ofCapacity = (share: number): number => Number((share * maxMw).toPrecision(12));
  const isStraight = cost && 'coefficients' in cost && !isCurved(cost);
  // The curve begins at the case's own minimum, so that an overlay can lower an assumed one.
  const curve = cost && curveOf(cost, Math.max(0, generator.minMw), maxMw, SEGMENTS);
  return {
    id,
    bus,
    fuel: fuelOf(generator),
    maxMw,
    minMw: generator.minMw > 0 ? generator.minMw : ofCapacity(usual.minShare),
    ...(isStraight
      ? { marginalCost: cost.coefficients[1] ?? 0, noLoadCost: cost.coefficients[0] || undefined }
      : { costCurve: curve?.map(({ mw, costPerHour }) => [mw, costPerHour]) }),
    startCost: generator.startCost || ofCapacity(usual.startCost),
    rampMwPerHour: generator.rampMwPerHour ?? ofCapacity(usual.rampShare),
    minUpHours,
    minDownHours,
    fast,
    forcedOutageRate,
    repairHours,
  };
}
