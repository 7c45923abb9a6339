import type { Conditions } from '../../grid/conditions.js';
import { contingenciesOf, type Contingency } from '../../grid/outage-factors.js';
import { topologyOf, type Topology } from '../../grid/topology.js';
import type { CompactProgram, Variable } from '../../solver/compact/program.js';
import type { Sum } from '../../solver/sum.js';
import { TIE_BREAK_PER_MWH } from '../schedule-model.js';
import { flowAfter, limitFactors } from '../network.js';
import type { Situation } from '../situation.js';
import { NONE, type CompactUnit } from './unit.js';

const VIOLATION_MW = 1e-6;
/** Lines in series overload together, and one limit often mends them all. */
const LIMITS_A_ROUND = 3;

export interface PeriodFeeds {
  readonly plants: readonly CompactUnit[];
  readonly hydroMw: readonly Sum[];
  readonly storageMw: readonly Sum[];
  readonly windRatios: readonly number[] | undefined;
}

/** One period's supply, demand and network, as in balance.ts and network.ts, but without the overloads of shifters. */
export class CompactBalance {
  readonly topology: Topology;
  readonly windCurtailed: Variable[];
  readonly renewableCurtailed: Variable[];
  readonly links: Variable[];
  /** By bus. */
  readonly shed: Variable[];
  readonly spilled: Variable[];
  /** By island. */
  readonly balanceRows: Variable[];
  readonly limits: { readonly factors: Float64Array; readonly row: Variable }[] = [];
  /** What is put into the network, but for the units: by bus what is fixed, and then each term. */
  private readonly fixedMw: number[];
  private readonly terms: { readonly bus: number; readonly column: Variable; readonly mw: number }[] = [];
  /** By bus: the part of `fixedMw` that can be spilled. */
  private readonly fixedSupplyMw: number[];

  constructor(
    private readonly program: CompactProgram,
    private readonly situation: Situation,
    private readonly period: number,
    hours: number,
    readonly conditions: Conditions,
    private readonly feeds: PeriodFeeds,
  ) {
    const { system, market } = situation;
    this.topology = topologyOf(system, conditions.lineInService);
    const demandMw = system.buses.map(() => 0);
    const supplyMw = (this.fixedSupplyMw = demandMw.slice());
    system.loads.forEach(({ bus }, load) => {
      const mw = conditions.loadMw[load];
      if (mw > 0) demandMw[bus] += mw;
      else supplyMw[bus] -= mw;
    });
    system.renewables.forEach(({ bus, curtailable }, plant) => {
      if (!curtailable) supplyMw[bus] += conditions.renewableMw[plant];
    });
    this.fixedMw = supplyMw.map((mw, bus) => mw - demandMw[bus]);

    const addCurtailable = (bus: number, mw: number, ratio: number): Variable => {
      this.fixedMw[bus] += mw;
      return this.addTerm(bus, -1, (1 - ratio) * mw, mw, hours * market.curtailmentCost);
    };
    this.windCurtailed = system.wind.map(({ bus }, farm) =>
      addCurtailable(bus, conditions.windMw[farm], feeds.windRatios?.[farm] ?? 1),
    );
    this.renewableCurtailed = system.renewables.map(({ bus, curtailable }, plant) => {
      if (!curtailable) return NONE;
      this.fixedMw[bus] += conditions.renewableMw[plant];
      const cost = hours * market.curtailmentCost + (period === 0 ? TIE_BREAK_PER_MWH : 0);
      return this.addTerm(bus, -1, 0, conditions.renewableMw[plant], cost);
    });
    this.links = system.links.map(({ from, to, limitMw }, link) => {
      const column = conditions.linkInService[link] ? this.addTerm(to, 1, -limitMw, limitMw, 0) : NONE;
      if (column !== NONE) this.terms.push({ bus: from, column, mw: -1 });
      return column;
    });
    system.hydro.forEach(({ bus }, plant) => this.addSum(bus, feeds.hydroMw[plant]));
    system.storage.forEach(({ bus }, store) => this.addSum(bus, feeds.storageMw[store]));

    const mostSupplyMw = supplyMw.slice();
    for (const { unit, decided } of feeds.plants) if (decided[period] !== false) mostSupplyMw[unit.bus] += unit.maxMw;
    for (const { bus, maxMw } of system.hydro) mostSupplyMw[bus] += maxMw;
    this.shed = demandMw.map((mw, bus) => this.addTerm(bus, 1, 0, mw, hours * market.valueOfLostLoad));
    this.spilled = mostSupplyMw.map((mw, bus) => this.addTerm(bus, -1, 0, mw, hours * market.overGenerationCost));
    this.balanceRows = this.topology.islands.map((buses) => {
      const inside = system.buses.map(() => 0);
      for (const bus of buses) inside[bus] = 1;
      this.writeInjections(inside);
      return program.endRow(0, 0);
    });
  }

  flowsMw(values: Float64Array): number[] {
    const injectedMw = this.fixedMw.slice();
    for (const { bus, column, mw } of this.terms) injectedMw[bus] += mw * values[column];
    for (const plant of this.feeds.plants) injectedMw[plant.unit.bus] += plant.outputAt(values, this.period);
    return this.topology.flowsMw(injectedMw);
  }

  /** Adds rows that the current values break, and says whether there were any. */
  separate(): boolean {
    const known = this.program.count;
    this.separateSpills();
    if (this.situation.system.lines.length > 0) this.separateFlows();
    return this.program.count > known;
  }

  /** A bus spills no more than it makes. */
  private separateSpills(): void {
    const { program, feeds, period, spilled } = this;
    for (let bus = 0; bus < spilled.length; bus++) {
      if (spilled[bus] === NONE || program.value[spilled[bus]] <= this.fixedSupplyMw[bus] + VIOLATION_MW) continue;
      const plants = feeds.plants.filter(({ unit }) => unit.bus === bus);
      const hydroMw = feeds.hydroMw.filter((_, plant) => this.situation.system.hydro[plant].bus === bus);
      let excessMw = program.value[spilled[bus]] - this.fixedSupplyMw[bus];
      for (const plant of plants) excessMw -= plant.outputAt(program.value, period);
      for (const mw of hydroMw) excessMw -= mw.valueAt(program.value);
      if (excessMw <= VIOLATION_MW) continue;
      program.term(spilled[bus], -1);
      for (const plant of plants) plant.writeOutput(period, 1);
      for (const mw of hydroMw) writeSum(program, mw);
      program.endRow(-this.fixedSupplyMw[bus], Infinity);
    }
  }

  private separateFlows(): void {
    const { program, topology } = this;
    const { system, market } = this.situation;
    const flowMw = this.flowsMw(program.value);
    const contingencies = market.lineSecurity === 'n-1' ? contingenciesOf(system, topology) : [];
    const broken: { line: number; lost: Contingency | undefined; mw: number; limitMw: number }[] = [];
    for (let line = 0; line < flowMw.length; line++) {
      const { limitMw, emergencyLimitMw } = system.lines[line];
      if (Math.abs(flowMw[line]) > limitMw + VIOLATION_MW)
        broken.push({ line, lost: undefined, mw: flowMw[line], limitMw });
      let worst: Contingency | undefined;
      let worstMw = emergencyLimitMw + VIOLATION_MW;
      for (const lost of contingencies) {
        const mw = Math.abs(flowAfter(flowMw, line, lost));
        if (mw > worstMw) [worst, worstMw] = [lost, mw];
      }
      if (worst) broken.push({ line, lost: worst, mw: flowAfter(flowMw, line, worst), limitMw: emergencyLimitMw });
    }
    broken.sort((left, right) => Math.abs(right.mw) / right.limitMw - Math.abs(left.mw) / left.limitMw);
    for (const { line, lost, mw, limitMw } of broken.slice(0, LIMITS_A_ROUND)) {
      const sign = Math.sign(mw);
      const factors = limitFactors(topology, line, sign, lost);
      this.writeInjections(factors);
      const roomMw = limitMw - sign * flowAfter(topology.shifterFlowMw, line, lost);
      this.limits.push({ factors, row: program.endRow(-Infinity, roomMw) });
    }
  }

  private writeInjections(factors: ArrayLike<number>): void {
    const { program, fixedMw } = this;
    for (let bus = 0; bus < fixedMw.length; bus++) program.constant(factors[bus] * fixedMw[bus]);
    for (const { bus, column, mw } of this.terms) if (factors[bus] !== 0) program.term(column, factors[bus] * mw);
    for (const plant of this.feeds.plants)
      if (factors[plant.unit.bus] !== 0) plant.writeOutput(this.period, factors[plant.unit.bus]);
  }

  private addTerm(bus: number, mw: number, lower: number, upper: number, cost: number): Variable {
    if (lower === 0 && upper === 0) return NONE;
    const column = this.program.addColumn(lower, upper, cost);
    this.terms.push({ bus, column, mw });
    return column;
  }

  private addSum(bus: number, { constant, columns, coefficients }: Sum): void {
    this.fixedMw[bus] += constant;
    columns.forEach((column, term) => this.terms.push({ bus, column, mw: coefficients[term] }));
  }
}

export function writeSum(program: CompactProgram, { constant, columns, coefficients }: Sum): void {
  program.constant(constant);
  columns.forEach((column, term) => program.term(column, coefficients[term]));
}
