import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DATA } from '../support/files.js';
import { besidePlexos } from '../support/plexos.js';
import { expectNear } from '../support/simulation.js';

test.skipIf(!existsSync(join(DATA, 'plexos')))("PLEXOS's commitment has PLEXOS's costs and prices [slow]", async () => {
  const found = await besidePlexos(DATA, true);
  expectNear(found.theirCost, 27_012_409, 1);
  expectNear(found.cost, found.theirCost - found.theirNuclearSurcharge, 500);
  expectNear(found.startCost, 519_110, 1);
  expect(found.meanPriceMiss).toBeLessThan(0.001);
});
