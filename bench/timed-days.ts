// Simulates the one policy of a scenario file, in a process of its own, and prints where the time went.
// Arguments: the file, and how many times to tile its system.
import { readScenario } from '../dist/input/scenario/read.js';
import { stageTimes } from '../dist/solver/timing.js';
import { runDay } from '../dist/study/workers/day-task.js';
import { tiled } from './tiles.js';

const [file, tiles] = [process.argv[2], Number(process.argv[3])];
const loaded = readScenario({ scenarioFile: file });
const scenario = tiles > 1 ? tiled(loaded, tiles) : loaded;
const [policy] = scenario.policies.keys();

const seconds = { 'first relaxation': 0, cuts: 0, search: 0, market: 0, commit: 0, dispatch: 0, whole: 0 };
stageTimes.subscribe(({ stage, within, seconds: taken }) => {
  if (within.length === 0 || (within.length === 1 && within[0] === 'search' && stage !== 'search'))
    seconds[stage] += taken;
});

const days = [];
let carried;
for (let day = 0; day < scenario.days; day++) {
  const startedMs = performance.now();
  const result = await runDay(scenario, { policy, replication: 1, day, carried, detail: false });
  const { commitSeconds, dispatchSeconds, gap, missedGaps } = result.record;
  days.push({ seconds: (performance.now() - startedMs) / 1000, gap, missedGaps });
  seconds.whole += days[day].seconds;
  seconds.commit += commitSeconds;
  seconds.dispatch += dispatchSeconds;
  carried = result.carried;
}
console.log(JSON.stringify({ seconds, days }));
