import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newFolder, readJson, readTable, windlass } from '../support/files.js';
import { writeStudy } from '../support/studies.js';

const executablePath = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout?.trim();
const NASTY = `=</script><img src=x onerror="alert('x')">`;
const whole = (value) => Math.round(value).toLocaleString('en-US');

describe.skipIf(!executablePath)('the report [slow]', () => {
  const [out, troubles] = [newFolder(), []];
  let browser, page, summary;
  beforeAll(async () => {
    const policies = {
      [NASTY]: { kind: 'deterministic' },
      careful: { kind: 'deterministic', reserve: { loadFraction: 0.3 } },
    };
    await windlass('sweep', writeStudy({ name: NASTY, days: 3, policies }), '--wind', '10,40', '--out', out);
    summary = readJson(join(out, 'summary.json'));
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage();
    page.on('console', (message) => troubles.push(message.text()));
    page.on('pageerror', (error) => troubles.push(error.message));
    page.on('request', (request) => request.url().endsWith('report.html') || troubles.push(request.url()));
    await page.goto(pathToFileURL(join(out, 'report.html')).href);
  });
  afterAll(() => browser?.close());
  const download = async (locator) =>
    readFileSync(await (await Promise.all([page.waitForEvent('download'), locator.click()]))[0].path(), 'utf8');

  test('shows the figures of summary.json, for the wind share that is chosen', async () => {
    for (const windShare of [0.4, 0.1]) {
      await page.selectOption('[name=variant]', `${100 * windShare}% wind`);
      const rows = await page
        .locator('.finding:visible table')
        .first()
        .locator('tbody tr')
        .evaluateAll((found) => found.map((row) => [...row.cells].slice(0, 3).map((cell) => cell.textContent)));
      const standings = summary.standings
        .filter((standing) => standing.windShare === windShare)
        .sort((left, right) => left.expectedRank - right.expectedRank);
      expect(rows).toEqual(
        standings.map((own) => [own.policy, String(own.expectedRank), whole(own.expectedDailyCost)]),
      );
      expect(await page.locator('.finding:visible .lead').textContent()).toContain(
        `$${whole(standings[0].expectedDailyCost)} a day`,
      );
    }
  });

  test('opens on the worst day, and follows the choice of day and policy', async () => {
    const daysOf = (run) => readTable(join(out, run.dir, 'daily.csv'));
    const runs = summary.runs.filter(({ windShare }) => windShare === 0.1);
    const caption = page.locator('#explorer figcaption').first();
    expect((await page.locator('#explorer figcaption').allTextContents()).join()).toContain(
      `$${whole(Math.max(...runs.flatMap(daysOf).map(({ totalCost }) => totalCost)))},`,
    );
    await page.selectOption('[name=day]', { label: '2020-01-02' });
    await page.selectOption('[name=first]', { label: 'careful' });
    expect(await caption.textContent()).toContain(`careful: $${whole(daysOf(runs[1])[1].totalCost)},`);
  });

  test('saves charts and tables, with names as text', async () => {
    expect(await download(page.locator('#sweep button').first())).toMatch(/^<svg xmlns=.*&lt;\/script&gt;/s);
    expect(parse(await download(page.getByText('runs', { exact: true })), { columns: true })[0].policy).toBe(
      `'${NASTY}`,
    );
    expect([await page.textContent('h1'), await page.locator('img').count()]).toEqual([NASTY, 0]);
  });

  test('fits a phone, and has logged no error and fetched nothing', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.waitForFunction(() => document.querySelector('#market svg').getAttribute('width') < 360);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(troubles).toEqual([]);
  });
});
