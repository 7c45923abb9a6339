import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildCopperPlate } from '../formulation/models/copper-plate.js';
import { buildSingleHour } from '../formulation/models/single-hour.js';
import { describeFileError } from '../input/files/paths.js';
import { InputError } from '../input/faults/input-error.js';
import { isMatpowerFile } from '../input/matpower/case.js';
import { readMatpowerDispatch } from '../input/matpower/dispatch.js';
import { Reading } from '../input/files/reading.js';
import { readPglibUc } from '../input/pglib-uc/instance.js';
import { counted, number, percent, textTable, warningsText } from '../report/format.js';
import { InfeasibleError } from '../solver/errors.js';
import { toMps } from '../solver/mps.js';
import type { Problem } from '../solver/problem.js';
import type { LinearSolution } from '../solver/relaxation.js';
import { createSearch } from '../solver/search.js';
import { DEFAULT_SEARCH, type SearchSettings } from '../solver/settings.js';
import { EXIT, print, printJson, tell } from './output.js';

export interface SolveFlags extends Pick<SearchSettings, 'gap' | 'search'> {
  readonly timeLimit: number;
  readonly export?: string;
  readonly json?: boolean;
}

interface Answer {
  readonly units: Record<string, Record<'online' | 'mw' | 'reserveMw', number[]>>;
  readonly prices?: Record<string, number>;
}

interface Instance {
  readonly size: string;
  readonly whyInfeasible: string;
  /** `isWhole`: with no row left for a separator to find. */
  build(isWhole: boolean): { problem: Problem; read: (solution: LinearSolution) => Answer };
}

export async function solve(file: string, flags: SolveFlags): Promise<number> {
  const reading = new Reading();
  const instance = isMatpowerFile(file) ? matpowerInstance(reading, file) : pglibInstance(reading, file);
  const { notes } = reading;
  tell(warningsText(notes));
  if (flags.export) exportModel(flags.export, file, await toMps(instance.build(true).problem));
  const search = await createSearch({
    ...DEFAULT_SEARCH,
    gap: flags.gap,
    search: flags.search,
    timeLimitSeconds: flags.timeLimit,
  });

  const startedMs = performance.now();
  const { problem, read } = instance.build(false);
  let found: ReturnType<typeof search>;
  try {
    found = search(problem);
  } catch (error) {
    throw error instanceof InfeasibleError ? new InputError(`${file}: ${instance.whyInfeasible}`) : error;
  }
  const seconds = (performance.now() - startedMs) / 1000;

  const { objective, bound, gap, limit } = found.proof;
  if (limit) tell(`Warning: the search reached its limit of ${limit} at a gap of ${percent(gap, 3)}.`);
  const answer = read(found.solution);
  if (flags.json) {
    printJson({ objective, bound, gap, seconds, limit: limit ?? null, ...answer, warnings: notes });
  } else {
    const prices = Object.values(answer.prices ?? {});
    const rows = [
      ['Cost, $', number(objective, 2)],
      ['Bound, $', number(bound, 2)],
      ['Gap', percent(gap, 3)],
      ...(answer.prices
        ? [['Prices, $/MWh', `${number(Math.min(...prices), 2)} to ${number(Math.max(...prices), 2)}`]]
        : []),
      ['Seconds', number(seconds, 2)],
    ];
    print(`${file}: ${instance.size}\n${textTable(rows)}`);
  }
  return EXIT.done;
}

function pglibInstance(reading: Reading, file: string): Instance {
  const instance = readPglibUc(reading, file);
  return {
    size: `${counted(instance.units.length, 'unit')}, ${counted(instance.hours.length, 'hour')}`,
    whyInfeasible: 'no schedule meets all the constraints',
    build: () => {
      const { problem, outputs } = buildCopperPlate(instance);
      const read = ({ values }: LinearSolution): Answer => {
        const units = outputs.map(({ commitment, mw, reserveMw }) => {
          const online = commitment.online.map((column) => Math.round(values[column]) + 0);
          const hourly = (sums: typeof mw): number[] =>
            sums.map((sum, hour) => online[hour] * Math.max(0, sum.valueAt(values)));
          return [commitment.unit.id, { online, mw: hourly(mw), reserveMw: hourly(reserveMw) }] as const;
        });
        return { units: Object.fromEntries(units) };
      };
      return { problem, read };
    },
  };
}

function matpowerInstance(reading: Reading, file: string): Instance {
  const instance = readMatpowerDispatch(reading, file);
  const { generators, system } = instance;
  return {
    size: `${counted(generators.length, 'unit')}, ${counted(system.buses.length, 'bus', 'buses')}, one hour`,
    whyInfeasible: "no dispatch meets every island's load within the generators' and the lines' limits",
    build: (isWhole) => {
      const hour = buildSingleHour(instance);
      if (isWhole) hour.network.addAllLimits();
      const read = (solution: LinearSolution): Answer => ({
        units: Object.fromEntries(
          generators.map(({ id }, unit) => [
            id,
            { online: [1], mw: [hour.outputMw[unit].valueAt(solution.values)], reserveMw: [0] },
          ]),
        ),
        prices: Object.fromEntries(hour.pricesOf(solution).map((price, bus) => [system.buses[bus].id, price])),
      });
      return { problem: hour.problem, read };
    },
  };
}

function exportModel(target: string, source: string, model: Uint8Array): void {
  if (resolve(target) === resolve(source)) throw new InputError(`--export ${target}: this is the input file`);
  try {
    writeFileSync(target, model);
  } catch (error) {
    throw new InputError(`--export ${target}: ${describeFileError(error)}`);
  }
}
