import { expect, test } from 'vitest';
import { valueAt } from '../../src/grid/series.js';
import { dice } from '../support/random-system.js';
import { faultsOf, load, range } from '../support/simulation.js';
import { workbookOf } from '../support/workbook.js';

const HOUR_MS = 3_600_000;
const two = (number) => String(number).padStart(2, '0');
const PLACES = [
  {
    timeZone: 'America/Chicago',
    offset: -6,
    names: ['CST', 'CDT'],
    starts: ['2020-01-14', '2020-07-14', '2020-03-07', '2020-10-31'],
  },
  {
    timeZone: 'Europe/Berlin',
    offset: 1,
    names: ['CET', 'CEST'],
    starts: ['2020-01-14', '2020-07-14', '2020-03-28', '2020-10-24'],
  },
];

/** The ways to say when an interval is. `local` is written by `Intl`, and so knows nothing of the reader. */
function timeForms({ timeZone, offset, names }, stepMs) {
  const clock = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  const local = (ms) => clock.format(ms);
  const utc = (ms) => new Date(ms).toISOString().slice(0, 16).replace('T', ' ');
  const standard = (ms) => utc(ms + offset * HOUR_MS);
  const label = (ms) => names[Number(local(ms) !== standard(ms))];
  const date = (ms) => local(ms).slice(0, 10);
  const passed = (ms, lengthMs) =>
    1 + range(110).filter((back) => date(ms - (back + 1) * lengthMs) === date(ms)).length;
  const hourOf = (ms) => Number(local(ms).slice(11, 13));
  const american = (ms) =>
    `${local(ms).slice(5, 10).replace('-', '/')}/2020 ${hourOf(ms) % 12 || 12}${local(ms).slice(13)} ${hourOf(ms) < 12 ? 'a.m.' : 'p.m.'}`;
  const end = (ms) => ms + stepMs;
  return {
    'any name': [['Zeitpunkt'], (ms) => [local(ms)]],
    'issue time': [['issue_time', 'valid_time'], (ms) => [utc(ms - 24 * HOUR_MS), local(ms)]],
    'UTC beside local': [['time', 'local_time'], (ms) => [utc(ms), local(ms)]],
    'a zone in the header': [[`Time (${names[0]})`], (ms) => [standard(ms)]],
    'an offset in the header': [[`Time UTC${offset > 0 ? '+' : ''}${offset}`], (ms) => [standard(ms)]],
    'a zone in the title': [['time'], (ms) => [utc(ms)], 'All times are UTC'],
    'a zone in the stamp': [['when'], (ms) => [`${american(ms)} ${label(ms)}`]],
    'a column of zones': [['Time Stamp', 'Time Zone'], (ms) => [local(ms), label(ms)]],
    'from and to': [
      ['MTU'],
      (ms) => [`${local(ms)} - ${local(end(ms))} (CET/CEST)`.replace('CET/CEST', names.join('/'))],
    ],
    'start and end': [['a', 'b'], (ms) => [local(ms), local(end(ms))]],
    'Unix seconds': [['timestamp'], (ms) => [ms / 1000]],
    middles: [['time'], (ms) => [local(ms + stepMs / 2)]],
    'settlement periods': [['Settlement Date', 'Settlement Period'], (ms) => [date(ms), passed(ms, stepMs)]],
    'ends beside a date and hour': [
      ['Date', 'Hour Number', 'Stamp'],
      (ms) => [date(ms), passed(ms, HOUR_MS), local(end(ms))],
    ],
    'ends beside an hour': [['time', 'hour'], (ms) => [local(end(ms)), hourOf(ms) + 1]],
    'hours and their parts': [
      ['DeliveryDate', 'DeliveryHour', 'DeliveryInterval'],
      (ms) => [date(ms), hourOf(ms) + 1, 1 + (ms % HOUR_MS) / stepMs],
    ],
    'hour ending': [
      ['OperDay', 'HourEnding'],
      (ms) => [date(ms), `${two(hourOf(ms) + 1)}:00${label(ms) !== label(ms - HOUR_MS) ? ' DST' : ''}`],
    ],
  };
}

function read(file, content, series, more = {}) {
  const loads = [{ id: 'town', forecastMw: { file, ...series } }];
  const scenario = load({ start: '2020-01-01', system: { loads }, ...more }, { [file]: content });
  const mws = range(24 * scenario.days).map((hour) =>
    valueAt(scenario.series.loads[0].forecastMw, scenario.startHour + hour),
  );
  return mws.map((mw) => Number(mw.toFixed(6)));
}

test.each(range(Number(process.env.WINDLASS_SEEDS ?? 68)))(
  'a known series reads back from random layout %i',
  (seed) => {
    const { pick } = dice(`layout ${seed}`);
    const place = pick(PLACES);
    const [start, formName] = [pick(place.starts), Object.keys(timeForms(place, HOUR_MS))[seed % 17]];
    const perHour = formName === 'hour ending' ? 1 : pick(formName === 'middles' ? [1, 2] : [1, 2, 4]);
    const [names, cellsOf, title] = timeForms(place, HOUR_MS / perHour)[formName];
    const [column, factor] = pick([
      ['wind', 1],
      ['wind_kw', 1000],
      ['Wind [MWh]', 1 / perHour],
      ['Wind (GW)', 0.001],
    ]);
    const [isLong, kind] = [pick([false, false, true]), pick([',', ';', 'xlsx'])];
    const firstMs = Date.parse(start) - place.offset * HOUR_MS;
    const rows = range(120 * perHour).flatMap((index) => {
      const [hour, ms] = [Math.floor(index / perHour) - 24, firstMs + (index / perHour - 24) * HOUR_MS];
      const value = Number((factor * (100 + hour)).toPrecision(9));
      return (isLong ? ['north', 'south'] : ['north']).map((id) => [
        id,
        ...cellsOf(ms),
        'n/e',
        id === 'north' ? value : 7,
      ]);
    });
    const table = [...(title ? [[title]] : []), ['site', ...names, 'solar', column], ...rows];
    const [file, content] =
      kind === 'xlsx'
        ? ['s.xlsx', workbookOf({ one: table })]
        : ['s.csv', table.map((row) => row.join(kind)).join('\n')];
    const series = { column, decimal: 'point', where: isLong ? { site: 'north' } : undefined };
    expect(
      read(file, content, series, { start, days: 3, timeZone: place.timeZone }),
      `${formName}, ${start}, ${perHour}`,
    ).toEqual(range(72).map((hour) => 100 + hour));
  },
);

const july = (header, rowOf) =>
  [
    header,
    ...range(48).flatMap((hour) => rowOf(`2020-07-0${1 + Math.floor(hour / 24)} ${two(hour % 24)}:00`, hour)),
  ].join('\n');
const IN_BERLIN = { start: '2020-07-01', timeZone: 'Europe/Berlin' };

test.each([
  [
    'columns that disagree',
    july('one,other,mw', (time, hour) => `${time},${time.replace('-07-', '-06-')},${hour}`),
    /s.csv:2: "one" gives .* but "other" .*time: COLUMN/,
    { time: 'one' },
    1,
  ],
  [
    'long form',
    july('time,id,mw', (time, hour) => [`${time},a,${hour}`, `${time},b,9`]),
    /s.csv:3: .*column "id" tells several series apart.*where: \{ "id": "a" \}/,
    { where: { id: 'a' } },
    1,
  ],
  [
    'ranges in CET in summer',
    july('MTU,mw', (time, hour) => `${time} - ${time} (CET),${hour}`),
    /s.csv:2: "MTU" may mean .*csv.clock/,
    { clock: 'standard' },
    0,
  ],
  [
    'two zones in the title',
    `Times in UTC or CET\n${july('when,mw', (time, hour) => `${time},${hour}`)}`,
    /title names UTC and CET/,
    { clock: 'local' },
    1,
  ],
])('%s is refused with its cause, until a setting settles it', (_, csv, cause, settings, firstMw) => {
  expect(() => read('s.csv', csv, { column: 'mw' }, IN_BERLIN)).toThrow(cause);
  expect(read('s.csv', csv, { column: 'mw', ...settings }, IN_BERLIN)[0]).toBe(firstMw);
});

test("a header's unit gives way to a scale or a unit, but not to loadScale", () => {
  const csv = july('time,load (kW)', (time) => `${time},5000`);
  const firstOf = (series, system = {}) => {
    const loads = [{ id: 'town', forecastMw: { file: 's.csv', column: 'load (kW)', ...series } }];
    return read('s.csv', csv, {}, { start: '2020-07-01', system: { loads, ...system } })[0];
  };
  expect([
    firstOf({}),
    firstOf({ scale: 2 }),
    firstOf({ unit: 'MW' }),
    firstOf({ unit: 'kW', scale: 2 }),
    firstOf({}, { loadScale: 3 }),
  ]).toEqual([5, 10_000, 5000, 10, 15]);
});

test('a workbook holds a system and its series', () => {
  const book = workbookOf({
    Units: [
      ['Our fleet'],
      ['id', 'Name', 'maxMw', 'marginalCost', 'forcedOutageRate', 'repairHours'],
      ['007', 'A & B', 90, '$1,020.50', '4%', 9],
    ],
    loads: [
      ['id', 'forecastMw.file', 'forecastMw.sheet', 'forecastMw.column'],
      ['town', 'b.xlsx', 'hours', 'mw'],
    ],
    hours: [['time', 'mw'], ...range(24).map((hour) => [new Date(Date.UTC(2020, 0, 1, hour)), hour])],
    scratch: [['x']],
  });
  for (const system of ['t/b.xlsx', 't']) {
    const scenario = load({ system }, { 't/b.xlsx': book });
    expect(scenario.system.units).toMatchObject([
      { id: '007', forcedOutageRate: 0.04, costCurve: [{}, { costPerHour: 90 * 1020.5 }] },
    ]);
    expect(valueAt(scenario.series.loads[0].forecastMw, scenario.startHour + 7)).toBe(7);
    expect(scenario.warnings.join()).toMatch(/no list names them: \S*b.xlsx\[scratch\]\./);
  }
});

test('a workbook that is damaged, ambiguous or too large is refused', () => {
  const book = workbookOf({ a: [[range(50_000).map(dice(1).random).join('')]], b: [['time']] });
  const bomb = Buffer.from(book);
  // The unpacked size in the archive's directory.
  bomb.writeUInt32LE(3e8, bomb.lastIndexOf('xl/s0.xml') - 46 + 24);
  const faultOf = (content, sheet) => faultsOf(() => read('s.xlsx', content, { column: 'mw', sheet }))[0];
  expect(faultOf(book)).toMatch(/s.xlsx: give a sheet \(it has "a", "b"\)/);
  expect(faultOf(book.subarray(0, 200), 'a')).toMatch(/s.xlsx: this is no .xlsx workbook/);
  expect(faultOf(bomb, 'a')).toMatch(/s.xlsx: unpacked, it has more bytes than the limit/);
});

test('a suggestion is close, or absent', () => {
  const faultOf = (key) => faultsOf(() => load({ system: { [key]: [], loads: [{ id: 'a', forecastMw: 1 }] } }))[0];
  expect(faultOf('untis')).toMatch(/did you mean "units"/);
  expect(faultOf('rivers')).not.toMatch(/did you mean/);
});
