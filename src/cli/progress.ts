import { SingleBar } from 'cli-progress';
import type { StudyEvent } from '../study/conduct.js';
import { tell } from './output.js';

const LOG_EVERY_MS = 15_000;

/** A bar on a terminal, and a line now and then in a log. */
export class Progress {
  private readonly bar = new SingleBar({
    format: '{bar} {value}/{total} days{left}',
    stream: process.stderr,
    noTTYOutput: !process.stderr.isTTY,
    notTTYSchedule: LOG_EVERY_MS,
    barsize: 30,
    barCompleteChar: '#',
    barIncompleteChar: '.',
    clearOnComplete: process.stderr.isTTY,
    // Otherwise a killed process would leave the terminal without line wrapping.
    linewrap: true,
  });
  private readonly startedMs = performance.now();
  private daysSimulated = 0;
  private daysLeft = 0;

  show(event: StudyEvent): void {
    if (event.type === 'round-started') {
      this.stop();
      this.daysLeft = event.daysInAll - event.daysDone;
      if (this.daysLeft > 0) this.bar.start(event.daysInAll, event.daysDone, { left: '' });
    } else if (event.type === 'day-finished') {
      this.daysSimulated += 1;
      this.daysLeft -= 1;
      const secondsLeft = (((performance.now() - this.startedMs) / 1000) * this.daysLeft) / this.daysSimulated;
      this.bar.increment({ left: this.daysLeft > 0 ? `, about ${duration(secondsLeft)} left` : '' });
    } else if (event.type === 'run-restarted') {
      tell(`Run ${event.run.dir} starts again, because part of its ${event.damagedFile} is missing.`);
    } else {
      tell(`${process.stderr.isTTY ? '\n' : ''}Run ${event.run.dir} failed: ${event.failure.message}`);
    }
  }

  stop(): void {
    this.bar.stop();
  }
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
