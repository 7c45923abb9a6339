import { randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import { InputError } from '../../input/faults/input-error.js';
import { buildId } from '../version.js';
import type { ResultOf, Task } from './task.js';

/** Each build has its own queue, since another may give other numbers. */
export const QUEUE_NAME = `windlass-${buildId()}`;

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

const QUEUE_KEYS = ['id', 'meta', 'events', 'wait', 'active', 'marker', 'stalled', 'completed', 'failed'];

/** BullMQ's own keys never expire, so whoever uses the queue gives them, and those of its jobs, a time to live. */
export async function renewQueue(redis: Redis, jobIds: readonly string[] = []): Promise<void> {
  const keys = [...QUEUE_KEYS, ...jobIds].map((key) => `bull:${QUEUE_NAME}:${key}`);
  await redis.pipeline(keys.map((key) => ['expire', key, KEPT_SECONDS])).exec();
}

/** Fails at once if Redis is not there. A connection that breaks later is tried again for as long as it takes. */
export async function connectRedis(url: string, notify: (message: string) => void): Promise<Redis> {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address?.host || !['redis:', 'rediss:'].includes(address.protocol) || !/^\/?\d*$/.test(address.pathname)) {
    throw new InputError('--redis: the address must look like redis://host:6379 or redis://:password@host:6379/0');
  }
  let state: 'new' | 'up' | 'down' = 'new';
  let firstError: Error | undefined;
  // The client turns TLS on only for a scheme in lower case, which `href` has.
  const redis = new Redis(address.href, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (state === 'new' ? null : 1000),
  });
  redis.on('error', (error: Error) => (firstError ??= error));
  redis.on('reconnecting', () => {
    if (state === 'up') notify(`Lost Redis at ${address.host}; waiting for it to come back.`);
    state = 'down';
  });
  redis.on('ready', () => {
    if (state === 'down') notify(`Redis at ${address.host} is back.`);
    state = 'up';
  });
  try {
    await redis.connect();
    // The client would go on in database 0 if it could not select another.
    if (redis.options.db) await redis.select(redis.options.db);
    const probe = [`windlass:${randomUUID()}`, `bull:${QUEUE_NAME}:probe`];
    await redis.eval("for _, key in ipairs(KEYS) do redis.call('set', key, 1, 'ex', 1) end", probe.length, ...probe);
  } catch (error) {
    redis.disconnect();
    const { message, code } = (firstError ?? error) as NodeJS.ErrnoException;
    throw new InputError(`--redis: cannot use Redis at ${address.host}: ${message || code}`);
  }
  return redis;
}
