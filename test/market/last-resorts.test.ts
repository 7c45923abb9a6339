import { expect, test } from 'vitest';
import { awkwardScenario } from '../support/awkward-system.js';
import { newFolder, windlass, writeScenario } from '../support/files.js';
import { seeds } from '../support/random-system.js';
import { auditOf, EXACT, expectNear, faultsOf, load, range, run } from '../support/simulation.js';

const linked = (link, coalMw, more = {}) => ({
  ...EXACT,
  system: {
    buses: [{ id: 'a' }, { id: 'b' }],
    links: [{ id: 'dc', from: 'a', to: 'b', limitMw: 200, minMw: 100, ...link }],
    units: [{ id: 'coal', bus: 'a', maxMw: coalMw, marginalCost: 10 }],
    loads: [{ id: 'town', bus: 'b', forecastMw: 90 }],
    ...more,
  },
});

test.each([
  ['the town takes only 90', linked({}, 300), 90, 0],
  ['a tenth is lost on the way, so all of it is taken', linked({ lossFraction: 0.1 }, 300), 100, 0],
  ['only 60 are made', linked({}, 60), 60, 30],
  ['an interface lets 70 pass', linked({}, 300, { interfaces: [{ id: 'cut', lines: { dc: 1 }, maxMw: 70 }] }), 70, 20],
])('a link that must send 100 MW pays for what it lacks where %s', async (_, written, sentMw, shedMw) => {
  const { scenario, intervals } = await run(written);
  const [{ accounts, realTime }] = intervals;
  expectNear(realTime.linkMw[0], sentMw);
  expectNear(accounts.lineOverloadMwh, 100 - sentMw);
  expectNear(accounts.totalCost, 10 * sentMw + 5000 * (shedMw + 100 - sentMw));
  realTime.linkMw[0] -= 1;
  expect(auditOf(scenario, [intervals[0]]).map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/lineOverloadMwh/),
  );
});

test.each(['tuned', 'plain'])(
  'downward reserve gets what a fall leaves of the ramp, in the %s search',
  async (search) => {
    const initial = { online: true, hours: 9, mw: 255 };
    const { scenario, intervals, commits } = await run({
      ...EXACT,
      solver: { gap: 0, search },
      system: {
        units: [{ id: 'coal', maxMw: 300, marginalCost: 20, rampMwPerHour: 60, initial }],
        loads: [{ id: 'town', forecastMw: range(24).map((hour) => (hour < 12 ? 200 : 143)) }],
        reserves: [{ id: 'down', direction: 'down', requirementMw: 10, shortageCost: 100 }],
      },
    });
    // It falls by 55 MW at midnight and by 57 at noon.
    const shortMw = range(24).map((hour) => ({ 0: 5, 12: 7 })[hour] ?? 0);
    for (const hours of [commits[0].dayAhead, intervals.map(({ realTime }) => realTime)])
      hours.forEach(({ productShortfallMw }, hour) => expectNear(productShortfallMw[0], shortMw[hour]));
    intervals[0].realTime.heldMw[0][0] = 6;
    expect(auditOf(scenario, [intervals[0]]).map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/down reserve of unit coal, beside its ramp/),
    );
  },
);

test('a start that a re-plan leaves no choice about is made', async () => {
  const coal = { id: 'coal', minMw: 10, maxMw: 100, marginalCost: 10, minDownHours: 2, noticeHours: 0 };
  const { days } = await run({
    ...EXACT,
    market: { horizonHours: 24, intraday: true },
    solver: { gap: 0, search: 'plain' },
    system: { units: [coal], loads: [{ id: 'town', forecastMw: 50 }] },
    events: [{ outage: 'coal', at: '2020-01-01T10:00', hours: 1 }],
  });
  expectNear(days[0].accounts.shedMwh, 2 * 50);
});

test('a unit that must run is back once it has rested, though its plan counted the rest from a later outage', async () => {
  const coal = { id: 'coal', minMw: 10, maxMw: 100, marginalCost: 10, minDownHours: 6, mustRun: true };
  const { days } = await run({
    ...EXACT,
    system: { units: [coal], loads: [{ id: 'town', forecastMw: 50 }] },
    events: [{ outage: 'coal', at: '2020-01-01T05:00', hours: 5 }],
    maintenance: [{ outage: 'coal', at: '2020-01-01T10:00', hours: 1 }],
  });
  expectNear(days[0].accounts.shedMwh, 6 * 50);
});

test.each(seeds(9, 15, 266))('awkward system %i has a dispatch that passes the audit [slow]', async (seed) => {
  expect((await run(awkwardScenario(seed))).days).toHaveLength(2);
});

/** Two lines in parallel cancel, and others keep the ends together. */
const cancelling = (others, out) => ({
  market: { lineSecurity: 'n-1' },
  events: out.map((outage) => ({ outage, at: '2020-01-01T05:00', hours: 1 })),
  system: {
    buses: [{ id: 'a' }, { id: 'b' }],
    lines: [0.1, -0.1, ...others].map((reactancePu, line) => ({ id: `l${line}`, from: 'a', to: 'b', reactancePu })),
    units: [{ id: 'coal', bus: 'a', maxMw: 100, marginalCost: 10 }],
    loads: [{ id: 'town', bus: 'b', forecastMw: 90 }],
  },
});

test('an outage that would leave a network without flows is refused, and N-1 passes over it', async () => {
  expect(faultsOf(() => load(cancelling([0.2], ['l2'])))).toEqual([
    expect.stringMatching(/lines\[2\].*while this line is out/),
  ]);
  expectNear((await run(cancelling([0.2], []))).days[0].accounts.totalCost, 24 * 900);
});

test('resume is advised for a policy that can be mended, and not for a day that would fail again [slow]', async () => {
  const stderrOf = async (...written) =>
    (await windlass('run', writeScenario(...written), '--out', newFolder())).stderr;
  const lasting = await stderrOf(cancelling([0.2, 0.3], ['l2', 'l3']));
  expect(lasting).toMatch(/with l2 and l3 out[^]*would fail again/);
  expect(lasting).not.toMatch(/resume/);
  const policies = { mine: { kind: 'module', path: 'mine.mjs' } };
  const files = { 'mine.mjs': 'export default () => { throw new Error("not yet"); };' };
  expect(await stderrOf({ ...cancelling([0.2], []), policies }, files)).toMatch(/not yet[^]*windlass resume/);
});
