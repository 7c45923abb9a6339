import { readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { statIfAny } from '../../input/files/paths.js';
import { InputError } from '../../input/faults/input-error.js';
import { storing } from './json-file.js';

export const LOCK_FILE = 'study.lock';
const HEARTBEAT_MS = 10_000;
/** A process on another machine cannot be asked whether it lives, so it counts as dead after this much silence. */
const SILENCE_MS = 60_000;
/** The time between making the file and writing to it. */
const UNWRITTEN_MS = 1000;

/** Claims a study's folder, and returns the function that frees it. A dead process's claim is taken over. */
export function lockFolder(dir: string): () => void {
  const file = join(dir, LOCK_FILE);
  if (!claim(file)) {
    // Only one process at a time may judge and replace a claim, or the second would remove the first's new one.
    const turn = `${file}.takeover`;
    if (!isHeld(turn)) rmSync(turn, { force: true });
    const hasTurn = claim(turn);
    if (hasTurn && !isHeld(file)) rmSync(file, { force: true });
    const isOurs = hasTurn && claim(file);
    if (hasTurn) rmSync(turn, { force: true });
    if (!isOurs) {
      const { pid, host } = holderOf(file);
      throw new InputError(`${dir}: the study is in use by process ${pid} on ${host}; if it is not, delete ${file}`);
    }
  }
  const heartbeat = setInterval(
    () => statIfAny(file) && utimesSync(file, new Date(), new Date()),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(file, { force: true });
  };
}

function claim(file: string): boolean {
  return storing(file, () => {
    try {
      writeFileSync(file, `${process.pid} ${hostname()}`, { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      rmSync(file, { force: true });
      throw error;
    }
  });
}

function holderOf(file: string): { pid: number; host: string } {
  const [pid, ...host] = readIfAny(file).split(' ');
  return { pid: Number(pid), host: host.join(' ') };
}

function isHeld(file: string): boolean {
  const silentMs = Date.now() - (statIfAny(file)?.mtimeMs ?? 0);
  const { pid, host } = holderOf(file);
  if (!(pid > 0)) return silentMs < UNWRITTEN_MS;
  return host === hostname() ? pid !== process.pid && isAlive(pid) : silentMs < SILENCE_MS;
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  // A killed process answers until its parent collects it. Linux marks it with a Z.
  return !/\) Z /.test(readIfAny(`/proc/${pid}/stat`));
}

function readIfAny(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
