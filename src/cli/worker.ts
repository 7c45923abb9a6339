import { availableParallelism } from 'node:os';
import { firstValueFrom } from 'rxjs';
import { counted } from '../report/format.js';
import { VERSION } from '../study/version.js';
import { serveQueue } from '../study/workers/queue-worker.js';
import { connectRedis } from '../study/workers/redis.js';
import { EXIT, interruptions, tell } from './output.js';

export async function work({
  redis: url,
  workers = availableParallelism(),
}: {
  redis: string;
  workers?: number;
}): Promise<number> {
  const redis = await connectRedis(url, tell);
  const stop = serveQueue(redis, workers, tell);
  tell(`Waiting for work from Windlass ${VERSION}, with ${counted(workers, 'thread')}.`);
  await firstValueFrom(interruptions);
  await stop();
  return EXIT.interrupted;
}
