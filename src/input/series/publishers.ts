/** A source whose files do not say in words how their times are meant. */
interface Publisher {
  readonly name: string;
  /** Its files have all the columns of one of these lists, and not the one that only others have. */
  readonly columns?: readonly (readonly string[])[];
  readonly without?: string;
  /** Or this stands in their title or header. */
  readonly mark?: RegExp;
  /** Where other columns have times too: the first of these that a file has counts. */
  readonly time?: readonly string[];
  readonly stamps?: 'start' | 'end';
  /** Hours ahead of UTC all year, or the field of the title that has them. */
  readonly offset?: number | string;
}

const AEMO_TIMES = ['INTERVAL_DATETIME', 'SETTLEMENTDATE', 'DATETIME'];

/** docs/reference/series.md lists them. */
const PUBLISHERS: readonly Publisher[] = [
  {
    name: 'AEMO',
    mark: /^"?C"?,"?(NEMP|SETP)\.WORLD/m,
    columns: AEMO_TIMES.slice(0, 2).flatMap((time) =>
      ['REGION', 'REGIONID', 'DUID', 'TOTALDEMAND', 'RRP'].map((other) => [time, other]),
    ),
    without: 'settlementPeriod',
    time: AEMO_TIMES,
    stamps: 'end',
    offset: 10,
  },
  {
    name: 'EIA-930',
    columns: [
      ['period', 'respondent'],
      ['period', 'subba'],
      ['period', 'fromba'],
    ],
    stamps: 'end',
    offset: 0,
  },
  {
    name: 'EIA-930',
    mark: /\bEBA\.[\w-]+\.[\w.]+\.HL?\b/,
    columns: [['UTC time', 'Local date', 'Hour']],
    stamps: 'end',
  },
  { name: 'IESO', columns: [['Date', 'Hour', 'Ontario Demand']], stamps: 'end', offset: -5 },
  { name: 'WIND Toolkit', mark: /\bData Timezone\b/, offset: 'Data Timezone' },
  { name: 'NSRDB', mark: /\bLocation ID\b.*\bLocal Time Zone\b/, offset: 'Time Zone' },
];

export interface Published {
  readonly name: string;
  readonly time?: string;
  readonly stamps?: 'start' | 'end';
  /** The label of its clock. */
  readonly zone?: string;
}

export function publisherOf(names: readonly string[], title: readonly string[]): Published | undefined {
  const heading = [...title, names.join()].join('\n');
  const folded = new Set(names.map((own) => own.toLowerCase()));
  const has = (name: string): boolean => folded.has(name.toLowerCase());
  const found = PUBLISHERS.find(
    ({ columns = [], without, mark }) =>
      mark?.test(heading) || (columns.some((all) => all.every(has)) && !(without && has(without))),
  );
  if (!found) return undefined;
  const { name, time, stamps, offset } = found;
  const hours = typeof offset === 'string' ? fieldOf(title, offset) : offset;
  return {
    name,
    time: time?.find(has),
    stamps,
    zone: hours === undefined ? undefined : labelOf(hours),
  };
}

/** The hours that stand beside a name in the title, or else below it. */
function fieldOf(title: readonly string[], name: string): number | undefined {
  const rows = title.map((line) => line.split(/[,;\t|]/).map((cell) => cell.replaceAll('"', '').trim()));
  const row = rows.findIndex((cells) => cells.includes(name));
  const column = rows[row]?.indexOf(name);
  const cell = [rows[row]?.[column + 1], rows[row + 1]?.[column]].find((own) => /^[+-]?1?\d(\.\d+)?$/.test(own));
  return cell === undefined ? undefined : Number(cell);
}

function labelOf(hours: number): string {
  const minutes = Math.round(60 * Math.abs(hours)) % 60;
  const rest = minutes === 0 ? '' : `:${String(minutes).padStart(2, '0')}`;
  return hours === 0 ? 'UTC' : `UTC${hours < 0 ? '-' : '+'}${Math.floor(Math.abs(hours))}${rest}`;
}
