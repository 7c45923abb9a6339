import { withoutDrift } from '../../grid/calendar.js';
import { hoursBetween } from '../periods.js';
import { unitIn, type UnitWindow } from './unit-window.js';

// A start pays the hottest cost, and each further step of cost unless the unit stopped recently enough.

interface Stoppable {
  readonly window: UnitWindow;
  canStop(period: number): boolean;
}

/** What a start in this period costs, whatever the unit does before. */
export function certainStartCost(plant: Stoppable, period: number): number {
  const { startCosts } = unitIn(plant.window, period);
  let { cost } = startCosts[0];
  for (let step = 1; step < startCosts.length; step++) {
    if (stopsThatSpare(plant, period, step)?.length === 0) cost += startCosts[step].cost - startCosts[step - 1].cost;
  }
  return cost;
}

/** The periods in which a stop would spare the step. Undefined if the unit's last stop before them all does. */
export function stopsThatSpare(plant: Stoppable, period: number, step: number): number[] | undefined {
  const { unit, prior, periods } = plant.window;
  const { hoursOff } = unit.startCosts[step];
  if (prior?.online === false && withoutDrift(prior.hours + periods.startHours[period]) < hoursOff) return undefined;
  const stops: number[] = [];
  for (let earlier = period - 1; earlier >= 0; earlier--) {
    const hours = hoursBetween(periods, earlier, period);
    if (hours >= hoursOff) break;
    if (hours >= unit.minDownHours && plant.canStop(earlier)) stops.push(earlier);
  }
  return stops;
}
