import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildCopperPlate } from '../formulation/copper-plate.js';
import { describeFileError } from '../input/files.js';
import { InputError } from '../input/input-error.js';
import { readPglibUc } from '../input/pglib-uc.js';
import { counted, number, percent, textTable } from '../report/format.js';
import { InfeasibleError } from '../solver/highs.js';
import { toMps } from '../solver/mps.js';
import { createSearch, DEFAULT_SEARCH, type SearchSettings } from '../solver/search.js';
import { EXIT, print, printJson, tell } from './output.js';

export interface SolveFlags extends Pick<SearchSettings, 'gap' | 'search'> {
  readonly timeLimit: number;
  readonly export?: string;
  readonly json?: boolean;
}

export async function solve(file: string, flags: SolveFlags): Promise<number> {
  const instance = readPglibUc(file);
  if (flags.export) exportModel(flags.export, file, await toMps(buildCopperPlate(instance).problem));
  const search = await createSearch({
    ...DEFAULT_SEARCH,
    gap: flags.gap,
    search: flags.search,
    timeLimitSeconds: flags.timeLimit,
  });

  const startedMs = performance.now();
  const { problem, outputs } = buildCopperPlate(instance);
  let found: ReturnType<typeof search>;
  try {
    found = search(problem);
  } catch (error) {
    throw error instanceof InfeasibleError ? new InputError(`${file}: ${error.message}`) : error;
  }
  const seconds = (performance.now() - startedMs) / 1000;

  const { objective, bound, gap, limit } = found.proof;
  if (limit) tell(`Warning: the search reached its limit of ${limit} at a gap of ${percent(gap, 3)}.`);
  if (flags.json) {
    const { values } = found.solution;
    const units = outputs.map(({ commitment, mw, reserveMw }) => {
      const online = commitment.online.map((column) => Math.round(values[column]) + 0);
      const read = (sums: typeof mw): number[] =>
        sums.map((sum, hour) => online[hour] * Math.max(0, sum.valueAt(values)));
      return [commitment.unit.id, { online, mw: read(mw), reserveMw: read(reserveMw) }] as const;
    });
    printJson({ objective, bound, gap, seconds, limit: limit ?? null, units: Object.fromEntries(units) });
  } else {
    const rows = [
      ['Cost, $', number(objective, 2)],
      ['Bound, $', number(bound, 2)],
      ['Gap', percent(gap, 3)],
      ['Seconds', number(seconds, 2)],
    ];
    print(`${file}: ${counted(outputs.length, 'unit')}, ${counted(instance.hours.length, 'hour')}\n${textTable(rows)}`);
  }
  return EXIT.done;
}

function exportModel(target: string, source: string, model: Uint8Array): void {
  if (resolve(target) === resolve(source)) throw new InputError(`--export ${target}: this is the input file`);
  try {
    writeFileSync(target, model);
  } catch (error) {
    throw new InputError(`--export ${target}: ${describeFileError(error)}`);
  }
}
