import type { Penalties } from '../../formulation/balance.js';
import type { System, UnitState } from '../../grid/system.js';
import type { Accounts } from '../../market/accounts.js';
import type { IntervalCleared, SimulationEvent } from '../events.js';
import { Checker, type Violation } from './checker.js';
import { recount, type Recount } from './costs.js';
import { checkBuses, checkLines } from './network.js';
import { checkUnit } from './units.js';

/** The audit's own record of each unit's past, so that it checks the crossing of midnight too. */
export type AuditMemory = readonly (UnitState | undefined)[];

/** A unit with no past counts as having been as it is found for this long. */
const FOR_EVER_HOURS = 1e9;

/** Re-checks every interval against the system's data. It shares no code with what it checks. */
export class Audit {
  readonly violations: Violation[] = [];
  private outToday = new Set<number>();
  private countedToday: Recount[] = [];

  constructor(
    private readonly system: System,
    private readonly prices: Penalties,
    public memory: AuditMemory = system.units.map(({ initial }) => initial),
  ) {}

  see(event: SimulationEvent): this {
    const check = new Checker(event.clockHour);
    if (event.type === 'interval-cleared') {
      this.checkInterval(check, event);
    } else if (event.type === 'day-settled') {
      compareAccounts(check, "the day's", event.accounts, this.countedToday);
      this.outToday = new Set();
      this.countedToday = [];
    }
    this.violations.push(...check.violations);
    return this;
  }

  private checkInterval(check: Checker, event: IntervalCleared): void {
    const { system, memory } = this;
    const { actual, dayAhead, realTime } = event;
    checkBuses(check, system, event);
    checkLines(check, system, event);
    const counted = recount(system, this.prices, memory, event);
    compareAccounts(check, "the interval's", event.accounts, [counted]);
    this.countedToday.push(counted);

    this.memory = system.units.map((unit, index) => {
      const [available, online, mw] = [actual.unitAvailable[index], realTime.online[index], realTime.unitMw[index]];
      if (!available) this.outToday.add(index);
      const before = memory[index];
      const now = { available, online, mw, scheduled: dayAhead.online[index], disturbed: this.outToday.has(index) };
      checkUnit(check, unit, before, now);
      return { online, mw, hours: before ? 1 + (before.online === online ? before.hours : 0) : FOR_EVER_HOURS };
    });
  }
}

function compareAccounts(check: Checker, whose: string, reported: Accounts, counted: readonly Recount[]): void {
  for (const name of Object.keys(counted[0]) as (keyof Accounts)[]) {
    const expected = counted.reduce((sum, part) => sum + (part[name] ?? NaN), 0);
    check.equal('cost', `${whose} ${name}`, reported[name], expected);
  }
}
