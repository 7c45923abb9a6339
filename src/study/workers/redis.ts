import { Redis } from 'ioredis';
import { InputError } from '../../input/faults/input-error.js';
import { VERSION } from '../version.js';
import type { ResultOf, Task } from './task.js';

/** Each version has its own queue, since another version may give other numbers. */
export const QUEUE_NAME = `windlass-${VERSION}`;

/** What a coordinator has put in Redis lasts this long after its last sign of life. */
export const KEPT_SECONDS = 120;

export interface DayJob {
  /** Names one coordinator's turn at a study. */
  readonly study: string;
  readonly task: Task;
}

export type Reply = { readonly result: ResultOf<Task> } | { readonly error: string };

export const scenarioKey = (study: string, index: number): string => `windlass:${study}:scenario:${index}`;
export const replyKey = (jobId: string | undefined): string => `windlass:${jobId}:reply`;

/** Fails at once if Redis is not there. A connection that breaks later is tried again for as long as it takes. */
export async function connectRedis(url: string, notify: (message: string) => void): Promise<Redis> {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address?.host || !['redis:', 'rediss:'].includes(address.protocol) || !/^\/?\d*$/.test(address.pathname)) {
    throw new InputError('--redis: the address must look like redis://host:6379 or redis://:password@host:6379/0');
  }
  let state: 'new' | 'up' | 'down' = 'new';
  let firstError: Error | undefined;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (state === 'new' ? null : 1000),
  });
  redis.on('error', (error: Error) => (firstError ??= error));
  redis.on('reconnecting', () => {
    if (state === 'up') notify(`Lost Redis at ${address.host}; waiting for it to come back.`);
    state = 'down';
  });
  redis.on('ready', () => (state = 'up'));
  try {
    await redis.connect();
    await redis.ping();
  } catch (error) {
    redis.disconnect();
    const { message, code } = (firstError ?? error) as NodeJS.ErrnoException;
    throw new InputError(`--redis: cannot use Redis at ${address.host}: ${message || code}`);
  }
  return redis;
}
