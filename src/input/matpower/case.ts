import type { CostPoint } from '../../grid/system.js';
import { parseNumber } from '../csv/numbers.js';
import { Faults, InputError } from '../faults/input-error.js';
import { about } from '../faults/about.js';
import { describeValue } from '../faults/validate.js';
import { parseCase, type CaseField, type CaseRow } from './parse.js';
import type { Reading } from '../files/reading.js';

interface Placed {
  readonly id: string;
  /** The file and line. */
  readonly place: string;
}

/** Coefficients from the constant up, or points. */
export type CaseCost = { readonly coefficients: readonly number[] } | { readonly points: readonly CostPoint[] };

export interface CaseGenerator extends Placed {
  readonly bus: string;
  readonly minMw: number;
  readonly maxMw: number;
  readonly setMw: number;
  readonly fuel: string | undefined;
  readonly rampMwPerHour: number | undefined;
  readonly cost: CaseCost | undefined;
  readonly startCost: number;
  readonly stopCost: number;
}

export interface CaseLine extends Placed {
  readonly from: string;
  readonly to: string;
  readonly reactancePu: number;
  readonly limitMw: number | undefined;
  readonly emergencyLimitMw: number | undefined;
  readonly tapRatio: number;
  readonly shiftDegrees: number;
}

/** What is in service of a MATPOWER case, as far as a DC model needs it. */
export interface MatpowerCase {
  readonly baseMva: number;
  readonly buses: readonly (Placed & { readonly area: string; readonly loadMw: number })[];
  readonly generators: readonly CaseGenerator[];
  readonly lines: readonly CaseLine[];
  readonly links: readonly (Placed & Record<'from' | 'to', string> & Record<'minMw' | 'maxMw', number>)[];
}

/** The columns that are read, counted from 1 as in the format's manual. */
const COLUMNS = {
  baseMVA: 1,
  bus_i: 1,
  type: 2,
  Pd: 3,
  Gs: 5,
  area: 7,
  bus: 1,
  Pg: 2,
  genStatus: 8,
  Pmax: 9,
  Pmin: 10,
  ramp_30: 19,
  fbus: 1,
  tbus: 2,
  x: 4,
  rateA: 6,
  rateB: 7,
  rateC: 8,
  ratio: 9,
  angle: 10,
  branchStatus: 11,
  model: 1,
  startup: 2,
  shutdown: 3,
  n: 4,
  dcStatus: 3,
  dcPmin: 10,
  dcPmax: 11,
};
const ISOLATED = 4;
const [PIECEWISE, POLYNOMIAL] = [1, 2];
/** A reactance this small joins its buses, and still leaves the network's equations well conditioned. */
const LEAST_REACTANCE_PU = 1e-6;

export function isMatpowerFile(path: string): boolean {
  return /\.m$/i.test(path);
}

class Row {
  constructor(
    readonly place: string,
    readonly given: CaseRow,
  ) {}

  at(column: number, name: string): number {
    const cell = this.given.cells.at(column - 1);
    if (cell === undefined) throw this.fault(`the row ends before ${name}, which is column ${column}`);
    const value = /^(rate|ramp)/.test(name) && /^\+?inf$/i.test(cell) ? 0 : parseNumber(cell.replace(/d/i, 'e'));
    if (Math.abs(value) <= 1e10) return value;
    throw this.fault(`${name} (column ${column}) must be a number of ordinary size, not ${describeValue(cell)}`);
  }

  get(name: keyof typeof COLUMNS): number {
    return this.at(COLUMNS[name], name);
  }

  fault(cause: string): InputError {
    return new InputError(`${this.place}: ${cause}`);
  }
}

export function readCase(reading: Reading, file: string): MatpowerCase {
  const fields = parseCase(reading, file);
  const faults = new Faults(() => file);
  const rowsOf = (field: CaseField): Row[] =>
    (fields.get(field) ?? []).map((row) => new Row(`${file}:${row.line}`, row));
  const readEach = <Item>(field: CaseField, read: (row: Row, index: number) => Item | undefined): Item[] =>
    rowsOf(field).flatMap((row, index, [first]) => {
      const [width, usual] = [row, first].map(({ given }) => given.cells.length);
      const attempt = faults.attempt(() => {
        if (width !== usual) throw row.fault(`this row of ${field} has ${width} columns, and the first has ${usual}`);
        return read(row, index);
      });
      return attempt ?? [];
    });
  const lacking = (['baseMVA', 'bus', 'gen'] as const).find((field) => !fields.get(field)?.length);
  if (lacking) throw new InputError(`${file}: this is no MATPOWER case: it has no mpc.${lacking}`);

  const inService = new Map<string, boolean>();
  const allBuses = readEach('bus', (row) => {
    const id = String(row.get('bus_i'));
    if (inService.has(id)) throw row.fault(`bus ${id} is there twice`);
    inService.set(id, true).set(id, row.get('type') !== ISOLATED);
    return { id, place: row.place, area: String(row.get('area')), loadMw: row.get('Pd') + row.get('Gs') };
  });
  faults.throwIfAny();
  const busOf = (row: Row, column: 'bus' | 'fbus' | 'tbus'): string | undefined => {
    const id = String(row.get(column));
    if (!inService.has(id)) throw row.fault(`there is no bus ${id}`);
    return inService.get(id) ? id : undefined;
  };
  const switchedOff: { id: string }[] = [];
  const counts = new Map<string, number>();
  const endsOf = (row: Row, prefix: string, isOn: boolean): (Placed & { from: string; to: string }) | undefined => {
    const [from, to] = [busOf(row, 'fbus'), busOf(row, 'tbus')];
    const name = `${prefix}${row.get('fbus')}-${row.get('tbus')}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const id = count > 1 ? `${name}-${count}` : name;
    return isOn && from && to && from !== to ? { id, place: row.place, from, to } : void switchedOff.push({ id });
  };

  const [costs, fuels] = [rowsOf('gencost'), (fields.get('genfuel') ?? []).flatMap(({ cells }) => cells)];
  const generatorCount = rowsOf('gen').length;
  if (![0, generatorCount, 2 * generatorCount].includes(costs.length)) {
    throw costs[0].fault(`gencost has ${costs.length} rows for ${generatorCount} generators`);
  }
  const generators = readEach('gen', (row, index) => {
    const [id, bus] = [`gen${index + 1}`, busOf(row, 'bus')];
    if (row.get('genStatus') <= 0 || !bus) return void switchedOff.push({ id });
    const fuel = fuels.at(index)?.replace(/^['"]|['"]$/g, '') ?? row.given.comment;
    return { id, place: row.place, bus, fuel, ...readRange(row), ...readCosts(costs.at(index)) };
  });
  const shorted: { id: string }[] = [];
  const lines = readEach('branch', (row) => {
    const ends = endsOf(row, 'L', row.get('branchStatus') !== 0);
    if (ends && Math.abs(row.get('x')) < LEAST_REACTANCE_PU) shorted.push(ends);
    return ends && { ...ends, ...readBranch(row) };
  });
  const links = readEach('dcline', (row) => {
    const ends = endsOf(row, 'DC', row.get('dcStatus') !== 0);
    if (ends && row.get('dcPmin') > row.get('dcPmax')) throw row.fault('Pmin is above Pmax');
    return ends && { ...ends, minMw: row.get('dcPmin'), maxMw: row.get('dcPmax') };
  });
  const [baseMva] = readEach('baseMVA', (row) => row.get('baseMVA'));
  faults.throwIfAny();

  const isolated = allBuses.filter(({ id }) => !inService.get(id));
  reading.note(
    ...about(isolated, `${file} marks these buses as isolated, so they and their load are left out`),
    ...about(switchedOff, `These are out of service in ${file}, or join nothing, and are left out`),
    ...about(shorted, `These lines of ${file} have no reactance, and get ${LEAST_REACTANCE_PU} per unit`),
    ...about(links, `The DC lines of ${file} are taken as lossless and free`),
  );
  return { baseMva, buses: allBuses.filter(({ id }) => inService.get(id)), generators, lines, links };
}

function readRange(row: Row): Pick<CaseGenerator, 'minMw' | 'maxMw' | 'setMw' | 'rampMwPerHour'> {
  const [minMw, maxMw] = [row.get('Pmin'), row.get('Pmax')];
  if (minMw > maxMw) throw row.fault(`Pmin ${minMw} is above Pmax ${maxMw}`);
  const rampMw = row.given.cells.length >= COLUMNS.ramp_30 ? 2 * row.get('ramp_30') : 0;
  return { minMw, maxMw, setMw: row.get('Pg'), rampMwPerHour: rampMw > 0 ? rampMw : undefined };
}

function readCosts(row: Row | undefined): Pick<CaseGenerator, 'cost' | 'startCost' | 'stopCost'> {
  if (!row) return { cost: undefined, startCost: 0, stopCost: 0 };
  const [model, count] = [row.get('model'), row.get('n')];
  if (model !== PIECEWISE && model !== POLYNOMIAL) throw row.fault(`the cost model must be 1 or 2, not ${model}`);
  const width = model === PIECEWISE ? 2 * count : count;
  if (!Number.isInteger(count) || count < Number(model === PIECEWISE) || COLUMNS.n + width > row.given.cells.length) {
    throw row.fault(`n is ${count}, but ${row.given.cells.length - COLUMNS.n} numbers follow it`);
  }
  const numbers = Array.from({ length: width }, (_, index) => row.at(COLUMNS.n + 1 + index, 'a cost figure'));
  const edges = { startCost: row.get('startup'), stopCost: row.get('shutdown') };
  if (model === POLYNOMIAL) return { cost: { coefficients: numbers.reverse() }, ...edges };
  const points = numbers.flatMap((mw, index) => (index % 2 === 0 ? [{ mw, costPerHour: numbers[index + 1] }] : []));
  if (points.some(({ mw }, index) => index > 0 && mw <= points[index - 1].mw))
    throw row.fault('the outputs of the cost points must rise');
  return { cost: { points }, ...edges };
}

function readBranch(row: Row): Omit<CaseLine, keyof Placed | 'from' | 'to'> {
  const [reactancePu, limitMw] = [row.get('x'), row.get('rateA')];
  const emergencyMw = row.get('rateB') || row.get('rateC');
  return {
    reactancePu: Math.abs(reactancePu) < LEAST_REACTANCE_PU ? LEAST_REACTANCE_PU : reactancePu,
    limitMw: limitMw || undefined,
    emergencyLimitMw: limitMw > 0 && emergencyMw > limitMw ? emergencyMw : undefined,
    tapRatio: row.get('ratio') || 1,
    shiftDegrees: row.get('angle'),
  };
}
