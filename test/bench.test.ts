import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('the benchmarks find all that they import [slow]', () => {
  const { status, stderr } = spawnSync(process.execPath, ['--import', 'tsx', 'bench/main.ts', 'nothing']);
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining('There is no benchmark "nothing"')]);
});
