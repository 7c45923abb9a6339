import { AsyncLocalStorage } from 'node:async_hooks';
import { SolverError } from './errors.js';

/** As `Date.now` counts, which all threads share. From the first, work is wound up. At the second, it is cut off. */
export interface Deadline {
  readonly hurryMs: number;
  readonly stopMs: number;
}

export class OutOfTimeError extends SolverError {
  constructor() {
    super('the time is up');
  }
}

// A policy may build and solve in any number of places, a user's too, so the deadline follows the call and not its arguments.
const deadlines = new AsyncLocalStorage<Deadline | undefined>();

export function byDeadline<Result>(deadline: Deadline | undefined, work: () => Result): Result {
  return deadline ? deadlines.run(deadline, work) : work();
}

export function currentDeadline(): Deadline | undefined {
  return deadlines.getStore();
}

export function isHurried(): boolean {
  return Date.now() >= (currentDeadline()?.hurryMs ?? Infinity);
}

export function secondsToStop(): number {
  return ((currentDeadline()?.stopMs ?? Infinity) - Date.now()) / 1000;
}

export function stopIfLate(): void {
  if (secondsToStop() <= 0) throw new OutOfTimeError();
}
