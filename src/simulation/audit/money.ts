import type { DaySettled } from '../events.js';
import type { Checker } from './checker.js';

export function checkMoney(check: Checker, { accounts, statements }: DaySettled): void {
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
  for (const statement of statements.filter(({ cost }) => cost > 0)) {
    const profit = statement.energyRevenue + statement.reserveRevenue + statement.uplift - statement.cost;
    check.within('money', "a unit's profit after uplift", profit, 0, statement.uplift > 0 ? 0 : Infinity);
  }
}
