/** Adds up the time spent in the calls that it is given, and not the time between them. */
export class Stopwatch {
  seconds = 0;

  time<Result>(work: () => Result): Result {
    const startedMs = performance.now();
    const result = work();
    this.seconds += (performance.now() - startedMs) / 1000;
    return result;
  }

  async timeAsync<Result>(work: () => Promise<Result>): Promise<Result> {
    const startedMs = performance.now();
    const result = await work();
    this.seconds += (performance.now() - startedMs) / 1000;
    return result;
  }
}
