import type { Conditions } from '../../grid/conditions.js';
import { contingenciesOf, type Contingency } from '../../grid/outage-factors.js';
import { topologyOf, type Topology } from '../../grid/topology.js';
import type { CompactProgram, Variable } from '../../solver/compact/program.js';
import type { Sum } from '../../solver/sum.js';
import { TIE_BREAK_PER_MWH } from '../models/schedule-model.js';
import { flowAfter, limitFactors, MOST_VIOLATION_MW } from '../network/network.js';
import type { Situation } from '../situation.js';
import { NONE, type CompactUnit } from './unit.js';
import { interfaceLimits } from '../network/corridors.js';
import type { Exchanges } from '../network/exchanges.js';
import { NOISE_MW } from '../../grid/tolerances.js';

/** Lines in series overload together, and one limit often mends them all. */
const LIMITS_A_ROUND = 3;

export interface PeriodFeeds {
  readonly plants: readonly CompactUnit[];
  readonly exchanges: Exchanges;
  readonly hydroMw: readonly Sum[];
  readonly storageMw: readonly Sum[];
  readonly windRatios: readonly number[] | undefined;
}

/** One period's supply, demand and network, as in balance.ts and network.ts, but without the overloads of shifters. */
export class CompactBalance {
  readonly topology: Topology;
  readonly windCurtailed: Variable[];
  readonly renewableCurtailed: Variable[];
  /** By bus. */
  readonly shed: Variable[];
  readonly spilled: Variable[];
  /** By island. */
  readonly balanceRows: Variable[];
  readonly limits: { readonly factors: Float64Array; readonly row: Variable }[] = [];
  /** The columns by which soft limits of lines are passed, and by interface those of its limits. */
  readonly overloads: { readonly line: number; readonly isEmergency: boolean; readonly column: Variable }[] = [];
  readonly violations: Variable[][];
  /** What is put into the network, but for the units: by bus what is fixed, and then each term. */
  private readonly fixedMw: number[];
  private readonly terms: { readonly bus: number; readonly column: Variable; readonly mw: number }[] = [];
  /** By bus: the part of `fixedMw` that can be spilled. */
  private readonly fixedSupplyMw: number[];

  constructor(
    private readonly program: CompactProgram,
    /** Its system is that of the hour. */
    private readonly situation: Pick<Situation, 'system' | 'market'>,
    private readonly period: number,
    private readonly hours: number,
    readonly conditions: Conditions,
    readonly feeds: PeriodFeeds,
  ) {
    const { system, market } = situation;
    this.topology = topologyOf(system, conditions.lineInService);
    const demandMw = system.buses.map(() => 0);
    const supplyMw = (this.fixedSupplyMw = demandMw.slice());
    const bidMw = demandMw.slice();
    system.loads.forEach(({ bus, bidPrice }, load) => {
      const mw = conditions.loadMw[load];
      if (mw > 0) (bidPrice === undefined ? demandMw : bidMw)[bus] += mw;
      else supplyMw[bus] -= mw;
    });
    system.renewables.forEach(({ bus, curtailable }, plant) => {
      if (!curtailable) supplyMw[bus] += conditions.renewableMw[plant];
    });
    this.fixedMw = supplyMw.map((mw, bus) => mw - demandMw[bus] - bidMw[bus]);

    this.windCurtailed = system.wind.map(({ bus, marginalCost }, farm) => {
      const mw = conditions.windMw[farm];
      this.fixedMw[bus] += mw;
      program.addFixedCost(hours * marginalCost * mw);
      return this.addTerm(
        bus,
        -1,
        (1 - (feeds.windRatios?.[farm] ?? 1)) * mw,
        mw,
        hours * (market.curtailmentCost - marginalCost),
      );
    });
    this.renewableCurtailed = system.renewables.map(({ bus, curtailable, marginalCost }, plant) => {
      const mw = conditions.renewableMw[plant];
      program.addFixedCost(hours * marginalCost * mw);
      if (!curtailable) return NONE;
      this.fixedMw[bus] += mw;
      return this.addTerm(
        bus,
        -1,
        0,
        mw,
        hours * (market.curtailmentCost - marginalCost) + (period === 0 ? TIE_BREAK_PER_MWH : 0),
      );
    });
    for (const term of feeds.exchanges.terms) this.terms.push(term);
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
    this.violations = system.interfaces.map((own) =>
      interfaceLimits(own, this.topology, feeds.exchanges.linkMw, market).map(
        ({ factors, linksMw, roomMw, mostMw, cost }) => {
          const column = program.addColumn(0, mostMw, hours * cost);
          writeSum(program, linksMw);
          this.addLimit(factors, roomMw, column);
          return column;
        },
      ),
    );
  }

  flowsMw(values: Float64Array): number[] {
    const injectedMw = this.fixedMw.slice();
    for (const { bus, column, mw } of this.terms) injectedMw[bus] += mw * values[column];
    for (const plant of this.feeds.plants) injectedMw[plant.unit.bus] += plant.outputAt(values, this.period);
    return this.topology.flowsMw(injectedMw);
  }

  overloadMw(values: Float64Array, line: number, isEmergency: boolean): number {
    for (const own of this.overloads)
      if (own.line === line && own.isEmergency === isEmergency) return Math.max(0, values[own.column]);
    return 0;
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
      if (spilled[bus] === NONE || program.value[spilled[bus]] <= this.fixedSupplyMw[bus] + NOISE_MW) continue;
      const plants = feeds.plants.filter(({ unit }) => unit.bus === bus);
      const hydroMw = feeds.hydroMw.filter((_, plant) => this.situation.system.hydro[plant].bus === bus);
      let excessMw = program.value[spilled[bus]] - this.fixedSupplyMw[bus];
      for (const plant of plants) excessMw -= plant.outputAt(program.value, period);
      for (const mw of hydroMw) excessMw -= mw.valueAt(program.value);
      if (excessMw <= NOISE_MW) continue;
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
      if (Math.abs(flowMw[line]) > limitMw + NOISE_MW + this.overloadMw(program.value, line, false))
        broken.push({ line, lost: undefined, mw: flowMw[line], limitMw });
      let worst: Contingency | undefined;
      let worstMw = emergencyLimitMw + NOISE_MW + this.overloadMw(program.value, line, true);
      for (const lost of contingencies) {
        const mw = Math.abs(flowAfter(flowMw, line, lost));
        if (mw > worstMw) [worst, worstMw] = [lost, mw];
      }
      if (worst) broken.push({ line, lost: worst, mw: flowAfter(flowMw, line, worst), limitMw: emergencyLimitMw });
    }
    broken.sort((left, right) => Math.abs(right.mw) / right.limitMw - Math.abs(left.mw) / left.limitMw);
    for (const { line, lost, mw, limitMw } of broken.slice(0, LIMITS_A_ROUND)) {
      const sign = Math.sign(mw);
      const roomMw = limitMw - sign * flowAfter(topology.shifterFlowMw, line, lost);
      this.addLimit(limitFactors(topology, line, sign, lost), roomMw, this.overloadOf(line, lost !== undefined));
    }
  }

  private addLimit(factors: Float64Array, roomMw: number, overload: Variable): void {
    this.writeInjections(factors);
    if (overload !== NONE) this.program.term(overload, -1);
    this.limits.push({ factors, row: this.program.endRow(-Infinity, roomMw) });
  }

  private overloadOf(line: number, isEmergency: boolean): Variable {
    const { violationCost } = this.situation.system.lines[line];
    if (violationCost === undefined) return NONE;
    const known = this.overloads.find((own) => own.line === line && own.isEmergency === isEmergency);
    const column = known?.column ?? this.program.addColumn(0, MOST_VIOLATION_MW, this.hours * violationCost);
    if (!known) this.overloads.push({ line, isEmergency, column });
    return column;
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
