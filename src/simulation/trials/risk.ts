import { mean, sumOf, total } from '../../grid/arrays.js';
import { HOURS_PER_DAY } from '../../grid/calendar.js';
import { netLoadMw, type Conditions } from '../../grid/conditions.js';
import { MeritOrder, type RoughHour } from '../../grid/merit-order.js';
import type { System } from '../../grid/system.js';
import type { Market } from '../../market/rules.js';
import { normalCdf } from '../../uncertainty/gaussian.js';
import type { Fallible, FailureGroup } from '../../uncertainty/trials/outage-draws.js';
import type { RiskMap } from '../../uncertainty/trials/strata.js';
import type { WeatherDraws } from '../../uncertainty/trials/weather-draws.js';

import { lineGravity } from './line-gravity.js';

// These figures only steer where trials go. None of them can bias an estimate.

/** The edges of the cells of scarcity, as normal scores. They crowd where the wind fails. */
const SCARCITIES = [-1.5, -0.8, -0.3, 0.2, 0.6, 1, 1.3, 1.6, 1.9, 2.2, 2.6, 3];
/** Of load: the room that a plan is taken to leave on its slow units. */
const USUAL_ROOM = 0.06;
/** Of the cushion: how far a policy's own may differ from it. */
const CUSHION_DOUBT = 0.15;
/** How long a spell of shedding lasts. */
const SPELL_HOURS = 4;
/** The share of a cost that the map's cell leaves unexplained. */
const UNEXPLAINED = 0.4;

/** A rough model of what a day's surprises cost, from the forecast alone, and so the same for every policy. */
export class RiskModel {
  /** What the day's load would cost in the merit order with no wind, sun or outage. */
  readonly usualCost: number;
  private readonly hours: readonly Conditions[];
  readonly rough: readonly RoughHour[];
  /** By hour: how much can go missing before load is shed. */
  readonly cushionMw: readonly number[];

  constructor(
    private readonly system: System,
    private readonly market: Market,
    forecast: readonly Conditions[],
  ) {
    this.hours = forecast.slice(0, HOURS_PER_DAY);
    const order = new MeritOrder(system);
    const unitAvailable = system.units.map(() => true);
    this.rough = this.hours.map((hour) => order.dispatch(hour));
    this.usualCost = sumOf(
      this.hours,
      (hour) => order.dispatch({ ...hour, windMw: [], renewableMw: [], unitAvailable }).productionCost,
    );
    this.cushionMw = this.rough.map(({ unitMw, idleImportMw, spareMw }, hour) => {
      const { unitAvailable, loadMw } = this.hours[hour];
      const idleMw = sumOf(system.units, ({ fast, maxMw }, unit) =>
        fast && unitAvailable[unit] ? maxMw - unitMw[unit] : 0,
      );
      // The doubt about a cushion grows with it, so an import that has no real limit counts only up to the load.
      const importMw = Math.min(total(idleImportMw), Math.abs(total(loadMw)));
      return Math.min(spareMw, idleMw + importMw + USUAL_ROOM * total(loadMw));
    });
  }

  /** By thing that can fail: the MW that the system would lose. */
  gravities(fallibles: readonly Pick<Fallible, 'equipment' | 'index'>[]): number[] {
    const netMw = this.hours.map(netLoadMw);
    const peak = netMw.indexOf(Math.max(...netMw));
    const ofLine = fallibles.some(({ equipment }) => equipment === 'lines')
      ? lineGravity(this.system, this.hours[peak], this.rough[peak], Math.max(0, this.cushionMw[peak]))
      : () => 0;
    return fallibles.map(({ equipment, index }) =>
      equipment === 'units' ? this.system.units[index].maxMw : ofLine(index),
    );
  }

  mapOf(weather: WeatherDraws, groups: readonly FailureGroup[], gravities: readonly number[]): RiskMap {
    const scores = weather.varies
      ? [SCARCITIES[0] - 0.9, ...SCARCITIES, SCARCITIES[SCARCITIES.length - 1] + 0.6]
      : [0, 0];
    const surprisesMw = scores.slice(1).map((upper, cell) =>
      weather
        .typicalAt((scores[cell] + upper) / 2)
        .slice(0, HOURS_PER_DAY)
        .map((typical, hour) => netLoadMw(typical) - netLoadMw(this.hours[hour])),
    );
    const rowOf = (lostMw: number, fromHour: number): RiskMap['cells'][number] =>
      surprisesMw.map((surpriseMw) =>
        this.costOf(
          surpriseMw.map((mw, hour) => mw + (hour >= fromHour ? lostMw : 0)),
          weather.residualMw,
          lostMw,
        ),
      );
    const failing = groups.map(({ place, firstHour, endHour }) =>
      rowOf(gravities[place], (firstHour + endHour - 1) / 2),
    );
    const rowEdges = groups.map(({ cumulative }) => Math.min(1, cumulative));
    return {
      edges: [
        [0, ...rowEdges, 1],
        [0, ...(weather.varies ? SCARCITIES.map(normalCdf) : []), 1],
      ],
      cells: [...failing, rowOf(0, 0)],
      sides: [...(groups.length > 0 ? [0] : []), ...(weather.varies ? [1] : [])],
    };
  }

  private costOf(
    missingMw: readonly number[],
    residualMw: readonly number[],
    lostMw: number,
  ): { mean: number; variance: number } {
    const { valueOfLostLoad } = this.market;
    let [fuelCost, fuelSpread, shedMwh, widthMw] = [0, 0, 0, 0];
    missingMw.forEach((mw, hour) => {
      const { pricePerMwh } = this.rough[hour];
      fuelCost += pricePerMwh * mw;
      fuelSpread += pricePerMwh * (residualMw[hour] + lostMw / 2);
      const deviationMw = Math.hypot(residualMw[hour], CUSHION_DOUBT * this.cushionMw[hour]);
      shedMwh += softExcessMw(mw - this.cushionMw[hour], deviationMw);
      widthMw += logisticWidthMw(deviationMw) / HOURS_PER_DAY;
    });
    const isOpen = lostMw > 0 || mean(residualMw) > 0;
    const shedVariance = isOpen ? shedMwh * (UNEXPLAINED ** 2 * shedMwh + 2 * SPELL_HOURS * widthMw) : 0;
    return {
      mean: fuelCost + valueOfLostLoad * shedMwh,
      variance: (UNEXPLAINED * fuelSpread) ** 2 + valueOfLostLoad ** 2 * shedVariance,
    };
  }
}

/** The expected part above zero of `excessMw` plus a logistic surprise, whose tails are longer than the normal's. */
export function softExcessMw(excessMw: number, deviationMw: number): number {
  const widthMw = logisticWidthMw(deviationMw);
  const excess = excessMw / widthMw;
  return widthMw * (Math.max(0, excess) + Math.log1p(Math.exp(-Math.abs(excess))));
}

function logisticWidthMw(deviationMw: number): number {
  return 0.55 * deviationMw + 1e-6;
}
