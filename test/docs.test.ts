import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { LIMITS } from '../src/input/files/limits.js';
import { newFolder, untimed } from './support/files.js';
import { load, range } from './support/simulation.js';

const inDocs = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));
const pages = ['README.md', 'CREDITS.md', ...inDocs.map((name) => join('docs', name))];
const textOf = (page) => readFileSync(page, 'utf8');
const blocksIn = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => [page, code]),
  );

/** A page's files to save, and the programs and commands that an output follows, in order. */
function stepsOf(page) {
  const blocks = [...textOf(page).matchAll(/(?:Save this as `([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```/gms)];
  return blocks.flatMap(([, file, language, code], index) => {
    const [, , nextLanguage, output] = blocks[index + 1] ?? [];
    if (file) return [{ file, code }];
    return language === 'js' || nextLanguage === 'text' ? [{ language, code, output }] : [];
  });
}

const withOutput = pages.filter((page) => stepsOf(page).some(({ file }) => !file));

test.each(withOutput)('%s prints what it says [slow]', async (page) => {
  const folder = newFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/windlass-sim'));
  // Another test has the other core.
  const windlass = `windlass() {
    case $1 in compare | sweep) set -- "$@" --workers 1 ;; esac
    "${process.execPath}" "${resolve('dist/cli/main.js')}" "$@"
  }`;
  for (const { file, language, code, output } of stepsOf(page)) {
    writeFileSync(join(folder, file ?? 'main.mjs'), code);
    if (file) continue;
    const [program, ...args] =
      language === 'js' ? [process.execPath, 'main.mjs'] : ['bash', '-c', `${windlass}; ${code}`];
    const { stdout } = await promisify(execFile)(program, args, { cwd: folder });
    const parts = untimed(output)
      .split(/^…\n/m)
      .map((part) => part.replace(/[^\w\s]/g, '\\$&'));
    expect(untimed(stdout), code).toMatch(new RegExp(`^${parts.join('[^]+')}$`));
  }
});

const stamp = (hour) => new Date(Date.UTC(2020, 5, 1, hour)).toISOString().slice(0, 16);
const FILES = {
  'policy.mjs': textOf('examples/lull-policy.mjs'),
  'policy.py': '',
  'wind.csv': [
    'time,north forecast,north actual,south forecast,south actual',
    ...range(192).map((h) => `${stamp(h)},9,8,7,6`),
  ].join('\n'),
  'gas.csv': ['time,price', ...range(48).map((hour) => `${stamp(hour)},4`)].join('\n'),
  'low.csv': ['time,mw', ...range(48).map((hour) => `${stamp(hour)},9`)].join('\n'),
  'case118.m': `mpc.baseMVA = 100;
    mpc.bus = [36 3 50 0 0 0 1; 69 1 0 0 0 0 1; 77 1 0 0 0 0 1];
    mpc.gen = [36 0 0 0 0 1 100 1 90 0];
    mpc.gencost = [2 0 0 2 20 0];
    mpc.branch = [36 69 0 0.1 0 0 0 0 0 0 1; 69 77 0 0.1 0 0 0 0 0 0 1];`,
};

/** The folders of other tools that the docs name. */
const FOLDERS = /deterministic_with_network_scenarios_csv|my-network/;

test.each(blocksIn('yaml'))('a scenario in %s, or a part of one, is valid', (_, text) => {
  const written = {
    system: 'rts24',
    start: '2020-06-01',
    days: 1,
    policies: ['rule35'],
    ...parse(text.replace(FOLDERS, 'rts24')),
  };
  expect(load(written, FILES).policies.size).toBeGreaterThan(0);
});

test.each(pages)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README leads to every page but those of single policies', () => {
  const unlisted = pages
    .slice(2)
    .filter((page) => !/policies\/(?!README)/.test(page) && !textOf('README.md').includes(`(${page}`));
  expect(unlisted).toEqual([]);
});

const LIMIT_ROWS = {
  documentBytes: 'A YAML or JSON file',
  tableBytes: 'A CSV file or a workbook',
  workbookBytes: 'What is unpacked of a workbook to read one sheet',
  caseBytes: 'A MATPOWER case',
  documentValues: 'Its values, with aliases expanded',
  nesting: 'Its nesting',
  aliases: 'Its aliases',
  tableRows: "A table's rows",
  tableCells: 'Its cells, or the intervals that its times span',
  overlays: 'Overlays upon one another',
  buses: 'Buses',
  farms: 'Wind farms',
  products: 'Reserve products, and operating limits',
  listEntries: 'Entries of any other list',
  modelSize: "A policy's model",
  settings: 'Combinations of `--vary`',
  runs: 'Runs',
  sampledDays: 'Sampled days',
};

test('the page of limits has every limit, in its own row', () => {
  const rows = [...textOf('docs/reference/limits.md').matchAll(/^\| (.*?) +\| +([\d,]+)( MB)?[^|]*\|$/gm)];
  const written = new Map(rows.map(([, row, digits, mb]) => [row, digits.replaceAll(',', '') * (mb ? 1e6 : 1)]));
  expect(Object.fromEntries(Object.entries(LIMIT_ROWS).map(([name, row]) => [name, written.get(row)]))).toEqual(LIMITS);
});
