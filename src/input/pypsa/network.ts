import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readRows, type TableRow } from '../csv/row.js';
import { about } from '../faults/about.js';
import { Faults } from '../faults/input-error.js';
import type { Reading } from '../files/reading.js';
import type { InlineEntry, ListName } from '../system/schema.js';
import { readSnapshots, type Snapshots } from './snapshots.js';

type InlineSeries = InlineEntry<'loads'>['forecastMw'];

/** Attributes that would change PyPSA's optimum and have no counterpart here, with the defaults at which they do not. */
const UNMODELLED: Readonly<Record<string, Readonly<Record<string, number>> | undefined>> = {
  generators: { e_sum_min: -Infinity, e_sum_max: Infinity, p_set: 0, p_init: NaN },
  links: { committable: 0, ramp_limit_up: NaN, ramp_limit_down: NaN, marginal_cost_quadratic: 0, p_set: 0, delay: 0 },
  storage_units: {
    spill_cost: 0,
    marginal_cost_storage: 0,
    marginal_cost_quadratic: 0,
    state_of_charge_set: NaN,
    p_set: 0,
    sign: 1,
  },
  stores: { marginal_cost: 0, marginal_cost_storage: 0, marginal_cost_quadratic: 0, e_set: NaN, p_set: 0, sign: 1 },
};
/** Files that hold a solved network's results, or nothing that a dispatch depends on. */
const HARMLESS =
  /^(carriers|sub_networks|shapes|network|.*_types)\.csv$|-([pq]\d*|q_set|mu_.*|status|start_up|shut_down|state_of_charge|p_store|p_dispatch|spill|e|marginal_price|v_.*|loss|efficiency)\.csv$/;

/** A folder from PyPSA's `export_to_csv_folder`, and the entries that have been made of its components. */
export class Network {
  readonly faults: Faults;
  readonly snapshots: Snapshots;
  readonly entries: { [List in ListName]?: InlineEntry<List>[] } = {};
  readonly origins: Record<string, TableRow[] | undefined> = {};
  private readonly files: ReadonlySet<string>;
  private readonly tables = new Map<string, TableRow[]>();
  private readonly warnings = new Map<string, { id: string }[]>();

  constructor(
    private readonly reading: Reading,
    readonly folder: string,
  ) {
    this.faults = new Faults(() => folder);
    this.files = new Set(readdirSync(folder));
    this.snapshots = readSnapshots(this.table('snapshots'));
  }

  /** No rows if there is no such file. */
  table(name: string): TableRow[] {
    const read = (): TableRow[] =>
      readRows(this.reading, join(this.folder, `${name}.csv`), undefined, { faults: this.faults, decimal: 'point' });
    const rows = this.tables.get(name) ?? (this.files.has(`${name}.csv`) ? this.faults.attempt(read) : undefined) ?? [];
    this.tables.set(name, rows);
    return rows;
  }

  /** Those that are active. */
  components(kind: string): Component[] {
    return this.table(kind).flatMap((row) => {
      const component = new Component(this, kind, row);
      if (component.number('active', 1) === 0) return (component.warn('are not active, and are left out'), []);
      for (const [attribute, usual] of Object.entries(UNMODELLED[kind] ?? {}))
        if (!Object.is(component.number(attribute, usual), usual))
          component.warn(`have ${attribute}, which is not modelled`);
      return [component];
    });
  }

  warn(cause: string, id: string): void {
    const named = this.warnings.get(cause) ?? [];
    this.warnings.set(cause, named);
    if (named.at(-1)?.id !== id) named.push({ id });
  }

  /** Once all is read. */
  notes(): string[] {
    const unread = [...this.files].filter(
      (file) =>
        file.endsWith('.csv') &&
        !this.tables.has(file.slice(0, -4)) &&
        (!HARMLESS.test(file) || file.startsWith('links-eff')),
    );
    return [
      ...[...this.warnings].flatMap(([cause, named]) => about(named, cause)),
      ...unread.map((file) => `${join(this.folder, file)} is not read, as nothing here stands for it.`),
    ];
  }
}

/** A row of a component's table. PyPSA leaves out what is at its default, and has a file for each attribute's series. */
export class Component {
  readonly id: string;

  constructor(
    readonly network: Network,
    readonly kind: string,
    readonly row: TableRow,
  ) {
    this.id = row.optionalText('name') ?? row.text(row.table.names[0]);
  }

  /** `True` is 1. */
  number(attribute: string, usual: number): number {
    const text = this.row.optionalText(attribute)?.toLowerCase() ?? 'nan';
    const words: Record<string, number> = { nan: usual, true: 1, false: 0, inf: Infinity, '-inf': -Infinity };
    return Object.hasOwn(words, text) ? words[text] : this.row.number(attribute);
  }

  /** The value in each snapshot, if it has a series. */
  values(attribute: string): number[] | undefined {
    const rows = this.network.table(`${this.kind}-${attribute}`);
    if (rows.length === 0 || !rows[0].table.has(this.id)) return undefined;
    const { count } = this.network.snapshots;
    if (rows.length !== count)
      this.network.faults
        .within(() => rows[0].table.file)
        .add([], `${rows.length} rows, but there are ${count} snapshots`);
    return rows.map((row) => row.number(this.id));
  }

  series(attribute: string, usual: number, scale = 1): InlineSeries {
    const values = this.values(attribute);
    const { firstTime, stepMinutes } = this.network.snapshots;
    if (!values) return scale * this.number(attribute, usual) + 0;
    if (!firstTime) return values.map((value) => scale * value + 0);
    const step = stepMinutes === 60 ? {} : { stepMinutes };
    return { file: `${this.kind}-${attribute}.csv`, column: this.id, scale, firstTime, ...step };
  }

  /** The lowest and the highest value that it ever has. */
  span(attribute: string, usual: number): [number, number] {
    const values = this.values(attribute) ?? [this.number(attribute, usual)];
    return [values.reduce((one, other) => Math.min(one, other)), values.reduce((one, other) => Math.max(one, other))];
  }

  /** For what cannot change by the hour here. */
  steady(attribute: string, usual: number): number {
    const values = this.values(attribute) ?? [this.number(attribute, usual)];
    if (values.every((value) => Object.is(value, values[0]))) return values[0];
    this.warn(`have a series of ${attribute}, of which only the mean is taken`);
    return values.reduce((sum, value) => sum + value) / values.length;
  }

  /** `p_nom`, `s_nom` or `e_nom`. */
  size(attribute: string): number {
    const given = this.number(attribute, 0);
    if (!this.number(`${attribute}_extendable`, 0)) return given;
    const solved = this.number(`${attribute}_opt`, 0);
    this.warn(`are extendable, but expansion is not modelled, so they keep their ${attribute}${solved ? '_opt' : ''}`);
    return solved || given;
  }

  add<List extends ListName>(list: List, entry: InlineEntry<List>): void {
    ((this.network.entries[list] ??= []) as InlineEntry<List>[]).push(entry);
    const { origins } = this.network;
    (origins[list] ??= []).push(this.row);
  }

  /** `predicate` goes on from "These generators". */
  warn(predicate: string): void {
    this.network.warn(`These ${this.kind.replace('_', ' ')} ${predicate}`, this.id);
  }
}
