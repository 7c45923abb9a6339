import type { Conditions } from '../../grid/conditions.js';
import { convexSegments, nonConvexityPerHour, segmentsOf } from '../../grid/costs.js';
import type { System, Term } from '../../grid/system.js';
import { PLANT_NOISE_MW } from '../../grid/tolerances.js';
import { ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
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

/** The search settles the commitment first. */
const GATE_WEIGHT = 1e-3;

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
 * A straight meter needs `nothing` of a unit but its output. A row that wants `less` of a convex one needs a column that
 * is no less than it. Any other needs whole-number `choices`, or it would claim more than is burnt, or less.
 */
type Need = 'nothing' | 'less' | 'choices';

/** Those whose meters have one of these needs. */
export function bentUnits(
  { units }: System,
  measures: readonly Measure[],
  needs: readonly Need[] = ['less', 'choices'],
): number[] {
  return measures.flatMap(({ terms, meterOf }) =>
    terms.flatMap(({ list, index, factor }) =>
      list === 'units' && needs.includes(needOf(meterOf(units[index]), factor)) ? [index] : [],
    ),
  );
}

function needOf(meter: Meter, factor: number): Need {
  const shape = shapeOf(meter);
  return shape === 'straight' ? 'nothing' : shape === 'convex' && factor > 0 ? 'less' : 'choices';
}

/** No less than `amountUsed`, and the same wherever a row on it binds. */
export function addUse(problem: Problem, system: System, measure: Measure, users: Users, hours: number): Sum {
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
function addColdStart(problem: Problem, unit: UnitTerms, period: number, step: number, factor: number): Sum {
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

/** Exactly what an hour at its output uses. */
function addAlong(problem: Problem, unit: UnitTerms, period: number, { curve }: Meter, need: Need): Sum {
  const [perHour, segments] = [new Sum().addSum(unit.online(period), curve[0].costPerHour), segmentsOf(curve)];
  if (need === 'nothing') return perHour.addSum(unit.aboveMinMw(period), segments[0]?.costPerMwh ?? 0);
  const filledMw = unit.filledMw(period);
  if (!unit.window.relaxed) keepInOrder(problem, unit, period, filledMw);
  return filledMw.reduce((sum, mw, segment) => sum.addSum(mw, segments[segment].costPerMwh), perHour);
}

/** By bend of a unit's curve, and by period: whether its output may pass it. */
const knownGates = new WeakMap<UnitTerms, Column[][]>();

/** A segment opens only once the one before is full. */
function keepInOrder(problem: Problem, unit: UnitTerms, period: number, filledMw: readonly Sum[]): void {
  const widthsMw = segmentsOf(unit.window.unit.costCurve).map(({ widthMw }) => widthMw);
  const gates =
    knownGates.get(unit) ??
    widthsMw.slice(1).map((widthMw) => {
      const columns = unit.window.available.map(() => ZERO);
      problem.chains.push({ columns, weight: GATE_WEIGHT * widthMw });
      return columns;
    });
  knownGates.set(unit, gates);
  gates.forEach((columns, bend) => {
    if (columns[period] !== ZERO) return;
    const [isOpen, belowMw, aboveMw] = [problem.addColumn(0, 1, 0, true), filledMw[bend], filledMw[bend + 1]];
    columns[period] = isOpen;
    problem.addCost(aboveMw, (bend + 1) * DISORDER_COST_PER_MWH);
    problem.atMost(Sum.of(isOpen, -widthsMw[bend + 1]).addSum(aboveMw), 0);
    problem.atMost(Sum.of(isOpen, widthsMw[bend]).addSum(belowMw, -1), 0);
    problem.roundings.push((values) => {
      const mayShut = aboveMw.valueAt(values) <= PLANT_NOISE_MW;
      const mayOpen = belowMw.valueAt(values) >= widthsMw[bend] - PLANT_NOISE_MW;
      // Where both will do, the search may have chosen already.
      if (mayShut || mayOpen) values[isOpen] = mayShut && mayOpen ? Math.round(values[isOpen]) : Number(mayOpen);
    });
  });
}
