import type { DispatchInstance } from '../../formulation/models/single-hour.js';
import { nonConvexityPerHour } from '../../grid/costs.js';
import { Faults, InputError } from '../faults/input-error.js';
import { readInlineSystem } from '../system/inline.js';
import { systemSchema } from '../system/schema.js';
import { validate } from '../faults/validate.js';
import { readCase } from './case.js';
import { caseCostAt, curveOf } from './costs.js';
import { locateIn, networkOf } from './system.js';
import type { Reading } from '../files/reading.js';

/** A chord's error falls with the square of its width, so this leaves less than a millionth of the quadratic term. */
const SEGMENTS = 500;
/** Fewer segments each, down to a tenth, keep a case with many curved costs small. */
const SEGMENTS_IN_ALL = 200_000;

/** One hour of a case as it stands: nothing is assumed, and a negative minimum holds. */
export function readMatpowerDispatch(reading: Reading, file: string): DispatchInstance {
  const given = readCase(reading, file);
  const faults = new Faults(locateIn(file, given));
  const network = validate(
    systemSchema,
    { ...networkOf(given), loads: [{ id: 'none', bus: given.buses.at(0)?.id, forecastMw: 0 }] },
    faults.locate,
  );
  const system = readInlineSystem(network, { carbonPrice: 0, reserveShortfallCost: 0, valueOfLostLoad: 0 }, faults);
  const positions = new Map(given.buses.map(({ id }, position) => [id, position]));
  const busOf = (id: string): number => positions.get(id) ?? -1;
  const segments = Math.ceil(Math.max(SEGMENTS / 10, Math.min(SEGMENTS, SEGMENTS_IN_ALL / given.generators.length)));

  const generators = given.generators.map(({ id, bus, minMw, maxMw, cost }, index) => {
    if (!cost) throw new InputError(`${file}: there is no mpc.gencost, and a dispatch needs costs`);
    const curve = curveOf(cost, minMw, maxMw, segments);
    if (nonConvexityPerHour(curve) > 1e-6 * Math.max(1, Math.abs(caseCostAt(cost, maxMw)))) {
      faults.add(['generators', index], 'its cost is not convex, so a dispatch with prices does not exist');
    }
    return { id, bus: busOf(bus), curve };
  });
  faults.throwIfAny();
  return {
    system,
    generators,
    links: given.links.map((link) => ({ ...link, from: busOf(link.from), to: busOf(link.to) })),
    loadMw: given.buses.map(({ loadMw }) => loadMw),
  };
}
