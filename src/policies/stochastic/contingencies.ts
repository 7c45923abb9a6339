import { windowsOf } from '../../formulation/units/fleet.js';
import { lineFlowsMw } from '../../formulation/network/network.js';
import { addFirstStage, addSecondStage } from '../../formulation/models/two-stage.js';
import { byId, sumOf } from '../../grid/arrays.js';
import { Problem } from '../../solver/problem.js';
import { withFutureOutages, type FutureOutage, type Risk } from '../../uncertainty/forecast/forecast.js';
import type { Commitment, PolicyInput } from '../policy.js';
import { graveLossMw } from './risk-weights.js';

/** Of units and of lines, this many times the number wanted are dispatched to see what their loss costs. */
const SHORTLIST = 2;
/** Of MWh or of $. Less is a tie. */
const LEAST_DIFFERENCE = 0.1;

/** The things whose loss for the whole horizon costs most under a commitment. One is a large unit, if any can fail. */
export function severestRisks(input: PolicyInput, online: Commitment['online'], count: number): Risk[] {
  const { forecast } = input;
  const dispatch = (outages: readonly FutureOutage[]): { cost: number; carriedMwh: (risk: Risk) => number } => {
    const problem = new Problem();
    const windows = windowsOf(input, forecast.hours).map((window, unit) =>
      window.unit.fast ? window : { ...window, fixedOnline: online[unit] },
    );
    const { path, cost } = addSecondStage(problem, input, addFirstStage(problem, windows), {
      hours: withFutureOutages(forecast.hours, outages),
      relaxFast: true,
    });
    problem.addCost(cost);
    const { values, objective } = input.search(problem).solution;
    const flowsMw = path.hours.map(({ balance }) => lineFlowsMw(balance.network, values));
    // An output may be that of several twins together.
    const unitMw = (unit: number, hour: number): number => {
      const { mw, commitment } = path.outputs[unit];
      return (mw[hour].valueAt(values) * input.system.units[unit].maxMw) / (commitment.unit.maxMw || 1);
    };
    return {
      cost: objective,
      carriedMwh: ({ equipment, index }) =>
        sumOf(flowsMw, (flowMw, hour) => Math.abs(equipment === 'lines' ? flowMw[index] : unitMw(index, hour))),
    };
  };
  const { carriedMwh } = dispatch([]);
  const itemOf = ({ equipment, index }: Risk): { id: string } => input.system[equipment][index];
  const mostFirst = (risks: readonly Risk[], amountOf: (risk: Risk) => number): Risk[] =>
    risks
      .map((risk) => ({ risk, amount: Math.round(amountOf(risk) / LEAST_DIFFERENCE) }))
      .sort((left, right) => right.amount - left.amount || byId(itemOf(left.risk), itemOf(right.risk)))
      .map(({ risk }) => risk);
  const busiestFirst = mostFirst(forecast.risks, carriedMwh);
  const graveMw = graveLossMw(input);
  const isGrave = ({ equipment, index }: Risk): boolean =>
    equipment === 'units' && input.system.units[index].maxMw >= graveMw && forecast.hours[0].unitAvailable[index];
  const shortlist = ['units', 'lines'].flatMap((kind) =>
    busiestFirst.filter(({ equipment }) => equipment === kind).slice(0, SHORTLIST * count),
  );
  const dearestFirst = mostFirst(
    shortlist,
    (risk) => dispatch([{ ...risk, firstHour: 0, endHour: forecast.hours.length }]).cost,
  );
  const grave = [...dearestFirst, ...busiestFirst].filter(isGrave).slice(0, 1);
  return [...new Set([...grave, ...dearestFirst])].slice(0, count);
}
