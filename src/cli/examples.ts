type Example = readonly [purpose: string, command: string];

/** By command, for its help. */
export const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  run: [['Simulate a summer, hour by hour', 'run rts24 --policy rule35 --start 2020-06-01 --days 92 --out summer']],
  compare: [
    ['Compare two policies over a year', 'compare rts24 --policies rule35,interval --days 365 --sample 40 --out year'],
  ],
  sweep: [
    ['See what more wind does', 'sweep rts24-year --annual-wind 10,30,50 --without-wind'],
    ['Compare with and without an operator', 'sweep rts24-year --vary market.intraday=false,true'],
  ],
  tune: [["Find a rule's best reserve", 'tune rts24-year --vary policies.rule35.reserve.loadFraction=0.03,0.1,0.2']],
  adequacy: [['Find the firm capacity that wind is worth', 'adequacy rts24 --credit wind']],
  resume: [
    ['Finish a study that was stopped', 'resume year'],
    ['Narrow its intervals', 'resume year --sample 160'],
  ],
  report: [['Look at a study before it has ended', 'report year']],
  explain: [['Look into one day of a study', 'explain summer --day 2020-07-31 --out that-day']],
  check: [['See what a scenario says and assumes', 'check rts24-year']],
  fit: [['Fit the model to the wind that RTS-GMLC recorded', 'fit RTS_Data --out wind-model']],
  solve: [['Price one hour of a MATPOWER case', 'solve case118.m']],
  init: [['Start a study of your own system', 'init my-study --case case118.m']],
  convert: [['Write a system as tables to edit', 'convert rts24 tables']],
  worker: [['Help the studies that were started with the same --redis', 'worker --redis redis://localhost:6379']],
  environment: [['Answer the requests in a file', 'environment < requests.jsonl']],
};

export function examplesText(examples: readonly Example[]): string {
  const lines = examples.map(([purpose, command]) => `  # ${purpose}\n  windlass ${command}`);
  return `\n${examples.length > 1 ? 'Examples' : 'Example'}:\n${lines.join('\n')}`;
}
