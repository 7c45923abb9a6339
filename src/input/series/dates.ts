import { largest } from '../../grid/arrays.js';
import { formatDate } from '../../grid/calendar.js';
import { InputError } from '../faults/input-error.js';
import { setting } from './settings.js';
import { parseDate, type DateOrder } from './spellings.js';

const ORDERS = ['day-first', 'month-first', 'year-first'] as const;

/**
 * The midnight of each date, which comes with the line where it first stands. Of the orders under which all are real
 * dates, a series has the one that keeps them closest together: the others leap by months or years.
 */
export function readDates(file: string, dates: ReadonlyMap<string, number>, given?: DateOrder): Map<string, number> {
  const texts = [...dates.keys()];
  const readings = (given ? [given] : ORDERS).map((order) => {
    const midnights = texts.map((text) => parseDate(text, order));
    const span = largest(midnights) + largest(midnights.map((minute) => -minute));
    return { order, midnights, span, firstBad: midnights.findIndex(Number.isNaN) };
  });
  const possible = readings.filter(({ firstBad }) => firstBad < 0);
  if (possible.length === 0) {
    const text = texts[largest(readings.map(({ firstBad }) => firstBad))];
    throw new InputError(
      `${file}:${dates.get(text)}: there is no date "${text}"${given ? ` if dateOrder is ${given}` : ''}`,
    );
  }
  const [best, rival] = possible.sort((left, right) => left.span - right.span);
  const differing =
    rival?.span === best.span && rival.order === 'month-first'
      ? rival.midnights.findIndex((minute, index) => minute !== best.midnights[index])
      : -1;
  // Nobody writes the month first with dots.
  if (differing >= 0 && !texts[differing].includes('.')) {
    const both = [best, rival].map(({ midnights }) => formatDate(midnights[differing] / 60)).join(' or ');
    const remedy = setting('dateOrder', 'day-first or month-first');
    throw new InputError(`${file}:${dates.get(texts[differing])}: "${texts[differing]}" may be ${both}; ${remedy}`);
  }
  return new Map(texts.map((text, index) => [text, best.midnights[index]]));
}
