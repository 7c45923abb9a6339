import { readScenario } from '../dist/input/scenario/read.js';
import { drawHorizon } from '../dist/uncertainty/horizon.js';
import { dayAheadForecast } from '../dist/uncertainty/outlook.js';

/** 1,000 futures of four farms over 36 hours. */
export function scenarios() {
  const scenario = readScenario({ scenarioFile: 'scenarios/rts24-week.yaml' });
  const seconds = Array.from({ length: 21 }, (_, replication) => {
    const startedMs = performance.now();
    dayAheadForecast(drawHorizon(scenario, { seed: 1, replication }, scenario.startHour, undefined), false).futures(
      1000,
    );
    return (performance.now() - startedMs) / 1000;
  });
  console.log(
    `1,000 scenarios: ${seconds[0].toFixed(3)} s the first time, and a median of ${seconds.toSorted((a, b) => a - b)[10].toFixed(3)} s.\n`,
  );
}
