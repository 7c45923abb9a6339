import type { Conditions } from '../../grid/conditions.js';
import { convexSegments, nonConvexityPerHour, segmentsOf } from '../../grid/costs.js';
import type { System, Term } from '../../grid/system.js';
import { PLANT_NOISE_MW } from '../../grid/tolerances.js';
import type { Builder } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';
import type { Meter, UnitTerms } from '../form.js';
import { stopsThatSpare } from '../units/start-steps.js';
import { loadPartOf, type Measure } from './measures.js';

/** The plant of one dispatch in one period. */
export interface Users {
  readonly period: number;
  readonly conditions: Conditions;
  readonly units: readonly UnitTerms[];
  mwOf(plant: Term): Sum;
}

/** A curve this little above its hull is convex but for rounding. */
const ROUNDING_PER_HOUR = 1e-6;
/** Too small to move a price. Where no limit binds, it fills a curve's segments in order, and spares the search that. */
const DISORDER_COST_PER_MWH = 1e-5;

const shapes = new WeakMap<Meter, 'straight' | 'convex' | 'other'>();

function shapeOf(meter: Meter): 'straight' | 'convex' | 'other' {
  const { curve } = meter;
  const shape =
    shapes.get(meter) ??
    (nonConvexityPerHour(curve) > ROUNDING_PER_HOUR
      ? 'other'
      : convexSegments(curve).length > 1
        ? 'convex'
        : 'straight');
  shapes.set(meter, shape);
  return shape;
}

/**
 * The units whose meters bend. A row that wants `less` of a convex curve needs only a column that is no less than it.
 * Any other needs whole-number `choices`, or it would claim more than is burnt, or less.
 */
export function bentUnits({ units }: System, measures: readonly Measure[], need: 'less' | 'choices'): number[] {
  return measures.flatMap(({ terms, meterOf }) =>
    terms.flatMap(({ list, index, factor }) =>
      list === 'units' && needOf(meterOf(units[index]), factor) === need ? [index] : [],
    ),
  );
}

function needOf(meter: Meter, factor: number): 'less' | 'choices' | undefined {
  const shape = shapeOf(meter);
  return shape === 'straight' ? undefined : shape === 'convex' && factor > 0 ? 'less' : 'choices';
}

/** No less than `amountUsed`, and the same wherever a row on it binds. */
export function addUse(problem: Builder, system: System, measure: Measure, users: Users, hours: number): Sum {
  const { period } = users;
  const used = new Sum(hours * loadPartOf(system, measure, users.conditions));
  for (const term of measure.terms) {
    const unit = term.list === 'units' ? users.units[term.index] : undefined;
    if (!unit) used.addSum(users.mwOf(term), hours * term.factor);
    if (!unit || unit.isOnline(period) === false) continue;
    const meter = measure.meterOf(unit.window.unit);
    const need = needOf(meter, term.factor);
    const perHour =
      need === 'less' ? unit.useIn(period, measure.meterOf) : addAlong(problem, unit, period, meter, need);
    used.addSum(perHour, hours * term.factor);
    meter.startCosts.forEach(({ cost }, step) => {
      const more = cost - (meter.startCosts[step - 1]?.cost ?? 0);
      if (more > 0) used.addSum(addColdStart(problem, unit, period, step, term.factor), term.factor * more);
    });
  }
  return used;
}

/** 1 for a start after the hours offline of this step or more. It is bounded on the side that the factor pushes it to. */
function addColdStart(problem: Builder, unit: UnitTerms, period: number, step: number, factor: number): Sum {
  const sparing = step === 0 ? [] : stopsThatSpare({ window: unit.window, canStop: () => true }, period, step);
  if (!sparing?.length) return sparing ? unit.start(period) : new Sum();
  const [isCold, stops] = [problem.addColumn(0, 1), sparing.map((earlier) => unit.stop(earlier))];
  if (factor > 0) {
    problem.atMost(Sum.of(isCold, -1).addSum(unit.start(period)).addSum(Sum.total(stops), -1), 0);
  } else {
    problem.atMost(Sum.of(isCold).addSum(unit.start(period), -1), 0);
    for (const stop of stops) problem.atMost(Sum.of(isCold).addSum(stop), 1);
  }
  return Sum.of(isCold);
}

/** Exactly what an hour at its output uses. Where the curve bends, a segment opens only once the one before is full. */
function addAlong(problem: Builder, unit: UnitTerms, period: number, { curve }: Meter, need?: 'choices'): Sum {
  const [online, aboveMinMw, segments] = [unit.online(period), unit.aboveMinMw(period), segmentsOf(curve)];
  const perHour = new Sum().addSum(online, curve[0].costPerHour);
  if (!need) return perHour.addSum(aboveMinMw, segments[0]?.costPerMwh ?? 0);

  const filled = segments.map(({ widthMw }, place) => problem.addColumn(0, widthMw, place * DISORDER_COST_PER_MWH));
  const excessMw = Sum.ofAll(filled).addSum(aboveMinMw, -1);
  for (const sign of [1, -1]) problem.atMost(new Sum().addSum(excessMw, sign), 0);
  segments.forEach(({ widthMw, costPerMwh }, place) => {
    perHour.add(filled[place], costPerMwh);
    if (place === 0 || unit.window.relaxed) return problem.atMost(Sum.of(filled[place]).addSum(online, -widthMw), 0);
    const [isOpen, before, fullMw] = [problem.addColumn(0, 1, 0, true), filled[place - 1], segments[place - 1].widthMw];
    problem.atMost(Sum.of(filled[place]).add(isOpen, -widthMw), 0);
    problem.atMost(Sum.of(isOpen, fullMw).add(before, -1), 0);
    problem.chains.push({ columns: [isOpen], weight: widthMw / 1000 });
    problem.roundings.push((values) => {
      if (values[filled[place]] <= PLANT_NOISE_MW) values[isOpen] = 0;
      else if (values[before] >= fullMw - PLANT_NOISE_MW) values[isOpen] = 1;
    });
  });
  return perHour;
}
