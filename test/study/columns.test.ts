import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rowsFor } from '../../src/study/storage/columns.js';
import { chunkOf } from '../../src/study/tables.js';
import { newFolder } from '../support/files.js';

test('rows that are added to a file of an earlier version keep to its columns', () => {
  const file = join(newFolder(), 'lines.csv');
  writeFileSync(file, 'line,mw,replication\nold,1,1\n');
  const chunk = chunkOf('lines.csv', ['line', 'mw', 'limitMw'], [['=a,\nb', -5, 100]], 7);
  expect(rowsFor(file, chunk)).toBe(`"'=a,\nb",-5,7\n`);
});
