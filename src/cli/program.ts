import { Command, Option } from 'commander';
import { givenPercent } from '../report/format.js';
import { DEFAULT_SEARCH } from '../solver/settings.js';
import { USUAL_LIMITS, USUAL_MAX_REPLICATIONS, USUAL_MAX_SAMPLE } from '../study/plan.js';
import { VERSION } from '../study/version.js';
import {
  addCommand,
  addOverride,
  addVaried,
  fraction,
  list,
  megawatts,
  percentage,
  percentages,
  sampleSize,
  wholeNumber,
} from './arguments.js';
import type { AdequacyFlags } from './adequacy.js';
import type { ConvertFlags } from './convert.js';
import { EXAMPLES, examplesText } from './examples.js';
import type { ExplainFlags } from './explain.js';
import { tell } from './output.js';
import type { ResumeFlags, StudyFlags } from './flags.js';
import type { SolveFlags } from './solve.js';

const USUAL_ROUNDS = 3;

/** Each action loads its own modules, and hands its exit status to `finish`. */
export function createProgram(finish: (status: number) => void): Command {
  const program = new Command('windlass')
    .description('Simulate an electricity market day by day, and compare unit-commitment policies.')
    .version(VERSION)
    .configureOutput({ writeErr: (text) => tell(text.trimEnd()) })
    .exitOverride();
  const studying = (name: string, description: string): Command =>
    withRunnerOptions(withScenarioOptions(program.command(name).description(description)))
      .option(
        '--trials <n>',
        'more outcomes of each day to operate its plan against, or auto (default: about 32, or 16 in a sample; none for run)',
      )
      .option('--out <dir>', 'folder for the results (default: a new one under reports/)')
      .option('--detail', 'write units, buses and lines for every interval, as run always does');
  const study = (name: 'run' | 'compare' | 'sweep', description: string): Command =>
    studying(name, description).action(async (file: string, flags: StudyFlags) =>
      finish(await (await import('./study.js')).startStudy(name, file, flags)),
    );
  const comparing = (command: Command): Command =>
    command
      .option(
        '--policies <a,b>',
        "the scenario's policies or presets to simulate (default: all of the scenario's)",
        list,
      )
      .option('--baseline <name>', 'policy that the others are held against (default: the first)')
      .option('--cases <a,b>', "the scenario's cases to simulate beside it, or base for none (default: all)", list);

  study('run', 'simulate one policy').option('--policy <name>', 'which one (default: the first)');
  comparing(study('compare', 'simulate several policies on the same weather and outages'));
  withWindOptions(comparing(study('sweep', 'compare at each of several wind levels or settings')))
    .option('--without-wind', 'add a level without wind, and show what wind saves, displaces and is worth')
    .option('--vary <key.path=a,b,c>', 'values for any scenario key (repeatable)', addVaried)
    .option(
      '--shed-limit <percent>',
      `share of load that may be shed (default: ${givenPercent(USUAL_LIMITS.shedShare)})`,
      percentage,
    )
    .option(
      '--curtailment-limit <percent>',
      `share of wind that may be curtailed (default: ${givenPercent(USUAL_LIMITS.curtailmentShare)})`,
      percentage,
    );

  comparing(studying('tune', "find each policy's best settings on other seeds, and compare the policies at those"))
    .option('--vary <policies.name.key=a,b,c>', "values for one of a policy's keys (repeatable)", addVaried)
    .option('--rounds <n>', 'the most rounds of the search, each as long as the comparison', wholeNumber, USUAL_ROUNDS)
    .action(async (file: string, flags: StudyFlags & { rounds: number }) =>
      finish(await (await import('./study.js')).startTuning(file, flags)),
    );

  withWindOptions(
    withPeriodOptions(
      program
        .command('adequacy')
        .description('how often load is lost for lack of capacity, and what firm capacity plant is worth'),
    ),
  )
    .option('--without-wind', 'add a level without wind')
    .option('--cases <a,b>', "the scenario's cases to assess beside it, or base for none (default: all)", list)
    .option('--credit <wind,id>', 'the plant whose credit is wanted: wind, or ids with * for any text', list)
    .option('--precision <5%>', 'how far each interval may reach, as a share of its figure (default: 5%)', fraction)
    .option(
      '--max-replications <n>',
      "the most that --precision goes to (default: about 500 years' worth)",
      wholeNumber,
    )
    .option('--workers <n>', 'threads that draw weather (default: one for each core)', wholeNumber)
    .option('--out <dir>', 'folder for the results (default: a new one under reports/)')
    .option('--json', 'print summary.json and nothing else')
    .action(async (file: string, flags: AdequacyFlags) =>
      finish(await (await import('./adequacy.js')).adequacy(file, flags)),
    );

  withRunnerOptions(program.command('resume').description('finish or extend a study').argument('<dir>'))
    .option('--days <n>', 'extend the study to this many days', wholeNumber)
    .option('--replications <n>', 'extend the study to this many replications', wholeNumber)
    .option('--sample <n>', 'extend the sample to this many days', sampleSize)
    .option('--scenario <file>', 'where the scenario is now, if it has moved')
    .action(async (dir: string, flags: ResumeFlags) =>
      finish(await (await import('./study.js')).resumeStudy(dir, flags)),
    );

  program
    .command('report')
    .description('write the reports again from stored results')
    .argument('<dir>')
    .option('--json', 'print summary.json')
    .action(async (dir: string, flags: { json?: boolean }) =>
      finish(await (await import('./study.js')).reportStudy(dir, flags)),
    );

  program
    .command('explain')
    .description('simulate a stored day or one of its trials again, with every interval and a page of its own')
    .argument('<dir>', "the study's folder")
    .requiredOption('--day <date>', 'such as 2020-07-31')
    .option(
      '--replication <n>',
      'which one (default: the first, or the one that a sample has on that date)',
      wholeNumber,
    )
    .option('--trial <n>', 'a number, or worst (default: the day that happened)', (text) =>
      text === 'worst' ? text : wholeNumber(text),
    )
    .option('--policies <a,b>', 'only these (default: all)', list)
    .option('--cases <a,b>', 'only these, of which base is one (default: all)', list)
    .option('--annual-wind <10,30>', 'only these levels of a sweep, as it was given them (default: all)', percentages)
    .option('--wind-mw <1000,3000>', 'the same', megawatts)
    .option('--wind <10,30>', 'the same', percentages)
    .option('--vary <key.path=a,b>', 'only these settings (repeatable; default: all)', addVaried)
    .option('--scenario <file>', 'where the scenario is now, if it has moved')
    .option('--out <dir>', 'folder for the results (default: a new one under reports/)')
    .option('--json', 'print summary.json and nothing else')
    .action(async (dir: string, flags: ExplainFlags) =>
      finish(await (await import('./explain.js')).explainStudy(dir, flags)),
    );

  withScenarioOptions(program.command('check').description('validate and describe a scenario without solving'))
    .option('--json', 'print the system in the inline form')
    .action(async (file: string, flags: StudyFlags) => finish((await import('./check.js')).check(file, flags)));

  withScenarioOptions(program.command('fit').description('fit the wind model to history, and show how well it matches'))
    .option('--out <dir>', 'folder for the model and its charts (default: a new one under reports/)')
    .option('--json', 'print the figures')
    .action(async (file: string, flags: StudyFlags) => finish((await import('./fit.js')).fit(file, flags)));

  program
    .command('solve')
    .description('solve one pglib-uc instance, or one hour of a MATPOWER case')
    .argument('<file>')
    .option('--gap <fraction>', 'gap to prove', fraction, DEFAULT_SEARCH.gap)
    .addOption(searchOption().default(DEFAULT_SEARCH.search))
    .option(
      '--time-limit <seconds>',
      'give up on the gap after this long',
      wholeNumber,
      DEFAULT_SEARCH.timeLimitSeconds,
    )
    .option('--export <model.mps>', 'also write the model, for another solver')
    .option('--json', 'print the schedule')
    .action(async (file: string, flags: SolveFlags) => finish(await (await import('./solve.js')).solve(file, flags)));

  program
    .command('init')
    .description('write a commented scenario to start from')
    .argument('<dir>')
    .option('--case <file>', 'the system to start from, such as a MATPOWER case (default: rts24)')
    .action(async (dir: string, flags: { case?: string }) => finish((await import('./init.js')).init(dir, flags)));

  withChangeOptions(program.command('convert').description('write any system as a folder of CSV tables, or as YAML'))
    .argument('<system>', 'a bundled name, a MATPOWER case, a folder, a system file or a scenario')
    .argument('[target]', 'a new file that ends in .yaml, or a new folder')
    .option('--out <target>', 'the same as target')
    .option('--reserve-products', "keep RTS-GMLC's reserve products")
    .action(async (source: string, target: string | undefined, flags: ConvertFlags) =>
      finish((await import('./convert.js')).convert(source, target, flags)),
    );

  program
    .command('worker')
    .description('take work from studies on other machines')
    .requiredOption('--redis <url>', 'the queue that they use')
    .option('--workers <n>', 'threads (default: one for each core)', wholeNumber)
    .option('--allow-command <words>', 'a command that policies may run here, in this folder (repeatable)', addCommand)
    .action(async (flags: { redis: string; workers?: number; allowCommand?: string[][] }) =>
      finish(await (await import('./worker.js')).work(flags)),
    );

  program
    .command('environment')
    .description('let another program step a run, by lines of JSON on standard input and output')
    .action(async () => finish(await (await import('./environment.js')).serveEnvironment()));
  for (const command of program.commands) command.addHelpText('after', examplesText(EXAMPLES[command.name()]));
  return program.addHelpText('after', examplesText([EXAMPLES.run[0], EXAMPLES.compare[0], EXAMPLES.sweep[0]]));
}

function withWindOptions(command: Command): Command {
  return command
    .option('--annual-wind <10,20,30>', "wind as shares of a year's load, in percent", percentages)
    .option('--wind-mw <1000,3000>', 'installed wind, in MW', megawatts)
    .option('--wind <10,20,30>', "wind as shares of the simulated days' load, in percent", percentages);
}

function searchOption(): Option {
  return new Option('--search <kind>', 'plain leaves branching and cutting to HiGHS').choices(['tuned', 'plain']);
}

function withPeriodOptions(command: Command): Command {
  return withChangeOptions(command)
    .argument('<scenario>', "a YAML or JSON file, a bundled scenario's name, or a system such as rts24")
    .option('--start <date>', 'first day')
    .option('--days <n>', 'days in the period')
    .option('--seed <n>', 'seed of all random draws');
}

function withScenarioOptions(command: Command): Command {
  return withPeriodOptions(command)
    .option('--replications <n>', 'independent repeats of the period')
    .option('--sample <n>', 'judge a weighted sample of so many days of the period: a number, auto (200) or none')
    .addOption(searchOption());
}

function withChangeOptions(command: Command): Command {
  return command
    .option('--case <file>', "what the scenario's system starts from, such as a MATPOWER case")
    .option('--set <key.path=value>', 'replace any value of the scenario (repeatable)', addOverride);
}

function withRunnerOptions(command: Command): Command {
  return command
    .option('--workers <n>', 'threads (default: one for each core)', wholeNumber)
    .addOption(new Option('--redis <url>', 'queue the work for `windlass worker` to take').conflicts('workers'))
    .option(
      '--precision <1%>',
      "add replications, or sampled days, until every interval is within this share of the baseline's cost",
      fraction,
    )
    .option(
      '--max-replications <n>',
      `the most that --precision goes to (default: ${USUAL_MAX_REPLICATIONS})`,
      wholeNumber,
    )
    .option('--max-sample <n>', `the same for a sample's days (default: ${USUAL_MAX_SAMPLE})`, wholeNumber)
    .option('--json', 'print summary.json and nothing else');
}
