import type { System } from '../../grid/system.js';
import type { Accounts } from '../../market/accounts.js';
import type { Market } from '../../market/rules.js';
import type { AuditMemory, IntervalCleared, SimulationEvent } from '../events.js';
import { Checker, type Violation } from './checker.js';
import { recount, type Recount } from './costs.js';
import { checkBuses, checkInterfaces, checkLines } from './network.js';
import { checkLimits, type LimitToday } from './limits.js';
import { checkMoney } from './money.js';
import { checkProducts } from './products.js';
import { checkFuels, checkHydro, checkStorage } from './reservoirs.js';
import { checkReplan } from './schedule.js';
import { checkSecurity } from './security.js';
import { checkUnit } from './units.js';
import { asOf } from './as-of.js';

/** A unit with no past counts as having been as it is found for this long. */
const FOR_EVER_HOURS = 1e9;

/** Re-checks every interval against the system's data. It shares no code with what it checks. */
export class Audit {
  readonly violations: Violation[] = [];
  private outToday = new Set<number>();
  /** The latest plan: by unit, and by hour from when it was made. */
  private schedule: { readonly clockHour: number; readonly online: readonly (readonly boolean[])[] } | undefined;
  private hydroTodayMwh: number[] = [];
  private fuelTodayMmbtu: number[] = [];
  private limitsToday: LimitToday[] = [];
  private countedToday: Recount[] = [];

  constructor(
    private readonly system: System,
    private readonly market: Market,
    public memory: AuditMemory = {
      units: system.units.map(({ initial }) => initial),
      storedMwh: system.storage.map(({ initialMwh }) => initialMwh),
    },
  ) {}

  see(event: SimulationEvent): this {
    const check = new Checker(event.clockHour);
    if (event.type === 'interval-cleared') {
      this.checkInterval(check, event);
    } else if (event.type === 'units-committed') {
      this.schedule = { clockHour: event.clockHour, online: event.online };
    } else if (event.type === 'replanned') {
      const { clockHour = NaN, online = [] } = this.schedule ?? {};
      const before = online.map((hours) => hours.slice(event.clockHour - clockHour));
      const keepsHours = (unit: number): boolean => this.market.intraday?.by !== 'policy' && !this.outToday.has(unit);
      check.holds('commitment', this.market.intraday !== undefined, 'the market has no re-plans');
      // Once the gate has closed, the hours after midnight are the next plan's.
      const hoursLeft = 24 - (((event.clockHour % 24) + 24) % 24);
      const own =
        hoursLeft < this.market.gateClosureHours
          ? event.online.map((hours) => hours.slice(0, hoursLeft))
          : event.online;
      checkReplan(check, this.system, { ...event, online: own }, before, this.memory.units, keepsHours);
      this.schedule = event;
    } else if (event.type === 'day-settled') {
      compareAccounts(check, "the day's", event.accounts, this.countedToday);
      checkMoney(check, this.system, event, this.outToday);
      this.schedule = undefined;
      this.hydroTodayMwh = [];
      this.fuelTodayMmbtu = [];
      this.limitsToday = [];
      this.outToday = new Set();
      this.countedToday = [];
    }
    this.violations.push(...check.violations);
    return this;
  }

  private checkInterval(check: Checker, event: IntervalCleared): void {
    const { market, memory, schedule } = this;
    const system = asOf(this.system, event.actual);
    const hours = market.realTimeMinutes / 60;
    const { actual, dayAhead, realTime } = event;
    checkBuses(check, system, event);
    checkLines(check, system, event);
    checkInterfaces(check, system, event);
    if (market.lineSecurity === 'n-1') checkSecurity(check, system, event);
    checkProducts(check, system, memory.units, event, hours);
    checkStorage(check, system, memory.storedMwh, event, hours);
    this.hydroTodayMwh = checkHydro(check, system, this.hydroTodayMwh, event, hours);
    const { accounts: counted, burnMmbtu, exhausts } = recount(this.system, system, market, memory.units, event);
    this.fuelTodayMmbtu = checkFuels(check, system, this.fuelTodayMmbtu, burnMmbtu, event);
    this.limitsToday = checkLimits(check, system, this.limitsToday, exhausts, event, hours);
    compareAccounts(check, "the interval's", event.accounts, [counted]);
    this.countedToday.push(counted);

    const units = system.units.map((unit, index) => {
      const [available, online, mw] = [actual.unitAvailable[index], realTime.online[index], realTime.unitMw[index]];
      if (!available) this.outToday.add(index);
      const before = memory.units[index];
      const scheduled =
        schedule?.online[index][Math.floor(event.clockHour - schedule.clockHour + 1e-6)] ?? dayAhead.online[index];
      const now = { available, online, mw, scheduled, disturbed: this.outToday.has(index) };
      checkUnit(check, unit, before, now, hours);
      return { online, mw, hours: before ? hours + (before.online === online ? before.hours : 0) : FOR_EVER_HOURS };
    });
    this.memory = { units, storedMwh: event.storedMwh };
  }
}

function compareAccounts(check: Checker, whose: string, reported: Accounts, counted: readonly Recount[]): void {
  for (const name of Object.keys(counted[0]) as (keyof Accounts)[]) {
    const expected = counted.reduce((sum, part) => sum + (part[name] ?? NaN), 0);
    check.equal('cost', `${whose} ${name}`, reported[name], expected);
  }
}
