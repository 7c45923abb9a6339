import { formatTime } from '../../grid/calendar.js';
import type { HourlyShape } from '../../grid/series.js';
import { InputError } from '../faults/input-error.js';
import { beyondLimit, LIMITS } from '../files/limits.js';
import type { Reading } from '../files/reading.js';
import type { Timeline } from './clock.js';
import { setting, type CsvSettings } from './settings.js';
import { MINUTES_PER_DAY, type Zone } from './zone.js';

export const GAP_REMEDY = `fill the gap, or ${setting('gaps', 'interpolate, previous-day or zero')}`;
const SHOWN_PER_FILE = 5;

/** One file's faults of one sort, of which the first few tell enough. */
export function refuseIfAny<Item>(place: string, items: readonly Item[], describe: (item: Item) => string): void {
  if (items.length === 0) return;
  const more = items.length > SHOWN_PER_FILE ? [`${place}: and ${items.length - SHOWN_PER_FILE} more such faults`] : [];
  throw new InputError([...items.slice(0, SHOWN_PER_FILE).map(describe), ...more].join('\n'));
}

/** In order, with no gap or repeat. */
export function isEven({ starts, stepMinutes }: Timeline): boolean {
  return starts.every((start, row) => start === starts[0] + row * stepMinutes);
}

/** The even intervals from a file's first time to its last, and which of them each row is for. */
export class Slots {
  private readonly firstMinute: number;
  private readonly stepMinutes: number;
  private readonly slotOfRow: readonly number[];
  private readonly count: number;
  private readonly isEven: boolean;
  /** The longest time that divides the step and the hour, and is in line with both. */
  private readonly partMinutes: number;

  constructor(
    { starts, stepMinutes }: Timeline,
    private readonly lines: readonly number[],
    private readonly context: { reading: Reading; file: string; settings: CsvSettings; zone: Zone | undefined },
  ) {
    const { file } = context;
    const order = starts.map((_, row) => row);
    this.isEven = isEven({ starts, stepMinutes });
    if (!this.isEven) order.sort((left, right) => starts[left] - starts[right]);
    const faults = (this.isEven ? [] : order).flatMap((row, place) => {
      const cause =
        place > 0 && this.faultOfStep(starts[order[place - 1]], starts[row], stepMinutes, lines[order[place - 1]]);
      return cause ? [{ row, cause }] : [];
    });
    refuseIfAny(file, faults, ({ row, cause }) => `${file}:${lines[row]}: ${formatTime(starts[row] / 60)} ${cause()}`);

    this.firstMinute = starts[order[0]];
    this.stepMinutes = stepMinutes;
    this.slotOfRow = starts.map((start) => (start - this.firstMinute) / stepMinutes);
    this.count = this.slotOfRow[order[order.length - 1]] + 1;
    this.partMinutes = [stepMinutes, Math.abs(this.firstMinute)].reduce(greatestDivisor, 60);
    if ((this.count * stepMinutes) / this.partMinutes > LIMITS.tableCells) {
      throw beyondLimit(
        `${file}:${lines[order[order.length - 1]]}`,
        'the times span more intervals than',
        LIMITS.tableCells,
      );
    }
    const endMinute = this.firstMinute + this.count * stepMinutes;
    if (Math.floor(endMinute / 60) <= Math.ceil(this.firstMinute / 60))
      throw new InputError(`${file}:${lines[0]}: the rows cover no whole hour`);
    if (this.firstMinute % 60 !== 0 || endMinute % 60 !== 0)
      this.context.reading.note(`${file} begins or ends within an hour, which is left out.`);
  }

  /** The line of the hour's first row. */
  lineOf(clockHour: number): number {
    const slot = Math.floor((60 * clockHour - this.firstMinute) / this.stepMinutes);
    return this.lines[
      this.slotOfRow.includes(slot) ? this.slotOfRow.indexOf(slot) : this.slotOfRow.findIndex((other) => other > slot)
    ];
  }

  /** `values` are by row, and NaN where a cell is empty. */
  shapeOf(values: readonly number[], column: string): HourlyShape {
    const { file, settings } = this.context;
    const given = this.isEven ? new Float64Array(values) : undefined;
    if (given?.includes(NaN) === false) return this.hourly(given);
    const [slots, rowCounts] = [new Float64Array(this.count).fill(NaN), new Uint32Array(this.count)];
    let repeats = 0;
    values.forEach((value, row) => {
      if (Number.isNaN(value)) return;
      const slot = this.slotOfRow[row];
      const count = ++rowCounts[slot];
      if (count > 1) repeats += 1;
      if (count === 1 || settings.repeats === 'last') slots[slot] = value;
      else if (settings.repeats === 'mean') slots[slot] += (value - slots[slot]) / count;
    });
    const gaps = rowCounts.reduce((sum, count) => sum + Number(count === 0), 0);
    if (gaps === this.count) throw new InputError(`${file}:${this.lines[0]}: column "${column}" has no values`);
    if (gaps > 0) fillGaps(slots, settings.gaps, Math.round(MINUTES_PER_DAY / this.stepMinutes));
    if (gaps > 0)
      this.context.reading.note(
        `${file}: ${gaps} of ${this.count} intervals of "${column}" are missing, and filled in (${settings.gaps}).`,
      );
    if (repeats > 0)
      this.context.reading.note(
        `${file}: ${repeats} rows repeat a time, for which "${column}" takes the ${settings.repeats} value.`,
      );
    return this.hourly(slots);
  }

  private hourly(slots: Float64Array): HourlyShape {
    const { firstMinute, stepMinutes, partMinutes } = this;
    const firstHour = Math.ceil(firstMinute / 60);
    if (partMinutes === 60) return { kind: 'hourly', firstHour, fine: undefined, values: slots };
    const perHour = 60 / partMinutes;
    const values = new Float64Array(Math.floor((firstMinute + this.count * stepMinutes) / 60) - firstHour);
    const fine = new Float64Array(values.length * perHour);
    for (let part = 0; part < fine.length; part++) {
      fine[part] = slots[Math.floor((60 * firstHour + part * partMinutes - firstMinute) / stepMinutes)];
      values[Math.floor(part / perHour)] += fine[part];
    }
    return {
      kind: 'hourly',
      firstHour,
      fine: perHour > 1 ? fine : undefined,
      values: values.map((sum) => sum / perHour),
    };
  }

  private faultOfStep(before: number, start: number, step: number, lineBefore: number): (() => string) | undefined {
    const { settings, zone } = this.context;
    const elapsed = start - before;
    const allows = (choice = 'refuse'): boolean => choice !== 'refuse';
    if (elapsed === step || (elapsed % step === 0 && allows(elapsed === 0 ? settings.repeats : settings.gaps)))
      return undefined;
    return () => {
      const inStandardTime = zone ? 'in standard time ' : '';
      const change = (way: string): string =>
        zone
          ? `. If the file keeps standard time all year, ${setting('clock', 'standard')}`
          : `. If the clocks go ${way} here, set timeZone`;
      if (elapsed === 0) {
        return `${inStandardTime}is repeated from line ${lineBefore}; remove one, or ${setting('repeats', 'first, last or mean')}${change('back')}`;
      }
      const cause = `${inStandardTime}is ${elapsed} minutes after line ${lineBefore}, where ${step} were expected`;
      if (elapsed % step !== 0) return `${cause}; the rows must be evenly spaced`;
      const lacksLeapDay = elapsed === step + MINUTES_PER_DAY && formatTime((before + step) / 60).includes('-02-29');
      return `${cause}${lacksLeapDay ? ', so the leap day is missing' : ''}; ${GAP_REMEDY}${elapsed === step + 60 ? change('forward') : ''}`;
    };
  }
}

/** Where there is no day before, or no value on one side, the nearest values serve. */
function fillGaps(slots: Float64Array, method: CsvSettings['gaps'], slotsPerDay: number): void {
  for (let first = 0; first < slots.length; first++) {
    if (!Number.isNaN(slots[first])) continue;
    let end = first;
    while (Number.isNaN(slots[end])) end += 1;
    const [before, after] = [slots[first > 0 ? first - 1 : end], slots[end < slots.length ? end : first - 1]];
    for (let slot = first; slot < end; slot++) {
      if (method === 'zero') slots[slot] = 0;
      else if (method === 'previous-day' && slot >= slotsPerDay) slots[slot] = slots[slot - slotsPerDay];
      else slots[slot] = before + ((after - before) * (slot - first + 1)) / (end - first + 1);
    }
  }
}

function greatestDivisor(one: number, other: number): number {
  return other === 0 ? one : greatestDivisor(other, one % other);
}
