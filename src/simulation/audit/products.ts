import type { ReserveProduct, System } from '../../grid/system.js';
import type { IntervalCleared } from '../events.js';
import type { Checker } from './checker.js';

export function checkProducts(
  check: Checker,
  { reserves, units }: System,
  { actual, realTime }: IntervalCleared,
): void {
  reserves.forEach((product, index) => {
    const heldMw = product.units.reduce((sum, unit) => sum + realTime.heldMw[index][unit], 0);
    check.equal(
      'reserve',
      `${product.id} held by those that may, or reported short,`,
      heldMw + realTime.productShortfallMw[index],
      actual.productMw[index],
    );

    for (const unit of product.units) {
      const { id, minMw, maxMw, rampUpMwPerHour, rampDownMwPerHour } = units[unit];
      const heldFor = (counts: (other: ReserveProduct) => boolean): number =>
        reserves.reduce(
          (sum, other, i) =>
            sum + (other.direction === product.direction && counts(other) ? realTime.heldMw[i][unit] : 0),
          0,
        );
      const [roomMw, rampMw] =
        product.direction === 'up'
          ? [maxMw - realTime.unitMw[unit], rampUpMwPerHour]
          : [realTime.unitMw[unit] - minMw, rampDownMwPerHour];
      const what = `${product.direction} reserve of unit ${id}`;
      check.within(
        'reserve',
        what,
        heldFor(() => true),
        0,
        realTime.online[unit] ? roomMw : 0,
      );
      check.within(
        'reserve',
        `quick ${what}`,
        heldFor((other) => other.responseMinutes <= product.responseMinutes),
        0,
        (rampMw * product.responseMinutes) / 60,
      );
    }
  });
}
