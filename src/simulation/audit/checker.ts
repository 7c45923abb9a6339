export type ViolationKind =
  | 'balance'
  | 'flow'
  | 'limit'
  | 'ramp'
  | 'minimum time'
  | 'commitment'
  | 'notice'
  | 'cost'
  | 'energy'
  | 'reserve'
  | 'security'
  | 'money';

export interface Violation {
  readonly clockHour: number;
  readonly kind: ViolationKind;
  readonly message: string;
}

/** A kilowatt: well above the solver's tolerance, and well below anything that matters. */
const TOLERANCE = 1e-3;

/** Collects the violations of one interval. Every test is written so that NaN fails it. */
export class Checker {
  readonly violations: Violation[] = [];

  constructor(private readonly clockHour: number) {}

  holds(kind: ViolationKind, condition: boolean, message: string): void {
    if (!condition) this.violations.push({ clockHour: this.clockHour, kind, message });
  }

  within(kind: ViolationKind, what: string, value: number, least: number, most: number): void {
    if (value >= least - TOLERANCE && value <= most + TOLERANCE) return;
    this.holds(kind, false, `${what} is ${value}, outside ${least} to ${most}`);
  }

  equal(kind: ViolationKind, what: string, value: number, expected: number): void {
    if (Math.abs(value - expected) <= TOLERANCE + 1e-9 * Math.abs(expected)) return;
    this.holds(kind, false, `${what} is ${value}, but should be ${expected}`);
  }
}
