import { readdirSync } from 'node:fs';
import { basename, isAbsolute, join, relative } from 'node:path';
import { statIfAny } from '../files/paths.js';
import { InputError } from '../faults/input-error.js';
import { readRows, type TableRow } from '../csv/row.js';
import type { Reading } from '../files/reading.js';

interface ColumnSpec {
  readonly file: string;
  readonly column: string;
  readonly scale: number;
}

/** timeseries_pointers.csv, which says where each series is. Its `Scaling Factor` is no multiplier, and is not read. */
export class Pointers {
  readonly file: string;
  /** Real-time files that are pointed at but absent. */
  readonly missingFiles = new Set<string>();
  private readonly rows = new Map<string, TableRow>();

  constructor(
    reading: Reading,
    private readonly folder: string,
  ) {
    this.file = join(folder, 'timeseries_pointers.csv');
    for (const row of readRows(reading, this.file, 'Simulation').reverse()) {
      this.rows.set(['Simulation', 'Object', 'Parameter'].map((column) => row.text(column)).join('\n'), row);
    }
  }

  series(object: string, parameter: string, scale = 1): { forecastMw: ColumnSpec; actualMw?: ColumnSpec } {
    const forecastMw = this.dayAhead(object, parameter, scale);
    if (!forecastMw) throw new InputError(`${this.file}: there is no DAY_AHEAD row for "${parameter}" of "${object}"`);
    const realTime = this.find('REAL_TIME', object, parameter);
    const actualFile = realTime && this.resolve(realTime);
    if (realTime && !actualFile) this.missingFiles.add(basename(realTime.text('Data File')));
    return {
      forecastMw,
      actualMw: actualFile === undefined ? undefined : { file: actualFile, column: object, scale },
    };
  }

  dayAhead(object: string, parameter: string, scale = 1): ColumnSpec | undefined {
    const row = this.find('DAY_AHEAD', object, parameter);
    if (!row) return undefined;
    const file = this.resolve(row);
    if (!file) throw row.fault('Data File', `there is no file ${row.text('Data File')}`);
    return { file, column: object, scale };
  }

  private find(simulation: string, object: string, parameter: string): TableRow | undefined {
    return this.rows.get([simulation, object, parameter].join('\n'));
  }

  /** The pointers' letter case differs from that of the folders and files. */
  private resolve(row: TableRow): string | undefined {
    const written = row.text('Data File');
    if (isAbsolute(written)) return statIfAny(written) && written;
    let path = this.folder;
    for (const part of written.split(/[\\/]/)) {
      if (!statIfAny(path)?.isDirectory()) return undefined;
      const isSame = (name: string): boolean => name.toLowerCase() === part.toLowerCase();
      const name = statIfAny(join(path, part)) ? part : readdirSync(path).find(isSame);
      if (name === undefined) return undefined;
      path = join(path, name);
    }
    return relative(this.folder, path);
  }
}
