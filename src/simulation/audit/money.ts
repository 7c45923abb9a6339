import type { DaySettled } from '../events.js';
import type { Checker } from './checker.js';
import type { System } from '../../grid/system.js';

/** The units' statements come first. `outToday` are those that were out of service at some time. */
export function checkMoney(
  check: Checker,
  system: System,
  { accounts, statements }: DaySettled,
  outToday: ReadonlySet<number>,
): void {
  const { loadPayment, supplierPayment, congestionRent, uplift } = accounts;
  // Balances hold to the solver's tolerance, and prices in the thousands multiply that.
  const marginDollars = 1 + 1e-7 * (Math.abs(loadPayment) + Math.abs(supplierPayment));
  const leftOver = loadPayment - supplierPayment - congestionRent;
  check.within('money', 'what loads pay beyond suppliers and rent', leftOver, -marginDollars, marginDollars);
  check.equal(
    'money',
    'uplift',
    uplift,
    statements.reduce((sum, statement) => sum + statement.uplift, 0),
  );
  statements.forEach(({ energyRevenue, reserveRevenue, uplift, cost, tripLoss }, unit) => {
    check.within('money', "a unit's loss from its own trip", tripLoss, 0, outToday.has(unit) ? Infinity : 0);
    const profit = energyRevenue + reserveRevenue + uplift + tripLoss - cost;
    if (unit >= system.units.length) check.equal('money', 'uplift for plant that is no unit', uplift, 0);
    else if (cost > 0 || uplift > 0)
      check.within('money', "a unit's profit after uplift", profit, 0, uplift > 0 ? 0 : Infinity);
  });
}
