// Every figure of the results, in the order of daily.csv. The accounts, the trials' tallies, the CSV file, the summary
// and the table in docs/reference/results.md all follow from this.

/** An `account` adds up from intervals to days and runs, and trials estimate it. The others are for a `day`, a `run` or `both`. */
type Scope = 'account' | 'day' | 'run' | 'both';

export interface Figure {
  readonly scope: Scope;
  readonly unit: string;
  readonly meaning: string;
  /** The figure of which it is the trials' estimate. */
  readonly expects?: string;
}

const scoped =
  <Own extends Scope>(scope: Own) =>
  (unit: string, meaning: string) => ({ scope, unit, meaning });
const [account, day, run, both] = [scoped('account'), scoped('day'), scoped('run'), scoped('both')];
const expected = <Name extends string>(unit: string, expects: Name): Figure & { scope: 'both'; expects: Name } => ({
  ...both(unit, `\`${expects}\` as the trials expect it`),
  expects,
});

const FORMAT_1 = {
  totalCost: account('$', 'The sum of the costs of production, starts, shedding and penalties'),
  dayAheadCost: day('$', "The policy's objective over its whole horizon"),
  dayAheadBound: day('$', 'The proven lower bound on that. Empty if another schedule stood in'),
  shedMwh: account('MWh', 'Load that was not served'),
  windAvailableMwh: account('MWh', 'What the wind could have given'),
  windCurtailedMwh: account('MWh', 'The part of that which was not used'),
  commitSeconds: both('s', 'Spent on the day-ahead commitment'),
  productionCost: account('$', 'Of all output, with no-load costs, trade and demand response'),
  startCost: account('$', 'Of starts and stops'),
  shedCost: account('$', 'Shedding at the value of lost load'),
  penaltyCost: account('$', 'Of over-generation, curtailment and soft limits'),
  loadMwh: account('MWh', 'Load, served or not'),
  overGenerationMwh: account('MWh', 'Supply that could be neither used nor turned down'),
  renewableCurtailedMwh: account('MWh', 'Curtailment of plant other than wind'),
  reserveShortfallMwh: account('MWh', 'Reserve that day-ahead plans lacked. It is no cost'),
  importExcessMwh: account('MWh', "Day-ahead imports beyond their groups' limits"),
  productShortfallMwh: account('MWh', 'Reserve products that real time lacked. It is no cost'),
  storageShortfallMwh: account('MWh', 'What day-ahead plans lacked to fill stores to their least or final energy'),
  lineOverloadMwh: account('MWh', 'Flows beyond their limits in real time'),
  lossOfLoadHours: account('hours', 'Time in which load was shed'),
  starts: account('starts', 'Of units, in real time'),
  committedCapacityMwh: account('MWh', 'Capacity committed day-ahead, times its hours'),
  plannedCost: account('$', "The day-ahead plan's cost over its binding hours"),
  co2Tonnes: account('t', 'Emissions'),
  carbonCost: account('$', 'Those at the carbon price'),
  loadPayment: account('$', 'What load pays for energy'),
  supplierPayment: account('$', 'What suppliers are paid for energy'),
  reservePayment: account('$', 'What they are paid for reserve products'),
  uplift: account('$', 'What units are paid on top, to cover their costs'),
  congestionRent: account('$', 'What load pays for energy beyond what suppliers get'),
  gap: day('share', 'Proven for the day-ahead plan'),
  realTimeGap: day('share', "The worst of the day's markets"),
  missedGaps: both('solves', 'Those that ended at a limit before they had proven their gap'),
  timeLimitsHit: both('solves', 'Those that ran out of time, and so may not repeat'),
  dispatchSeconds: both('s', 'Spent on the markets and on re-plans'),
  deliveredWindShare: run('share', 'Wind that was used, over load'),
  days: run('days', 'Those that the totals are for'),
  lossOfLoadDays: run('days', 'Those on which load was shed'),
  meanCommittedMw: run('MW', 'Capacity committed day-ahead, on average'),
  worstDaysCost: run('$ a day', 'The mean cost of the dearest 5% of days, or of the dearest among fewer than 20'),
  planError: run('share', '`plannedCost` less `totalCost`, over `totalCost`'),
  uncoveredMwh: run('MWh', 'Slack that plans used because they could not cover their whole uncertainty'),
  unprovenWorstCases: run('plans', 'Those whose worst case was searched for but not proven'),
  unprovenSchedules: run('plans', 'Those that came from no solved model'),
  worstGap: run('share', 'The worst of the day-ahead gaps'),
  worstRealTimeGap: run('share', "The worst of the markets' gaps, in trials too"),
};

const FORMAT_2 = {
  trials: both('trials', 'How many were operated. Without any, this and all that they expect is empty'),
  trialSeconds: both('s', 'Spent on them'),
  expectedTotalCost: expected('$', 'totalCost'),
  expectedShedCost: expected('$', 'shedCost'),
  expectedShedMwh: expected('MWh', 'shedMwh'),
  expectedWindCurtailedMwh: expected('MWh', 'windCurtailedMwh'),
  expectedLossOfLoadHours: expected('hours', 'lossOfLoadHours'),
  expectedLossOfLoadDays: expected('days', 'lossOfLoadDays'),
  expectedShedBesideIdleMwh: expected('MWh', 'shedBesideIdleMwh'),
  expectedTailCost: both('$ a day', 'The mean cost of the dearest 5% of all outcomes'),
  replans: account('re-plans', 'How often the operator planned again'),
  intradayStarts: account('starts', 'Of slow units, in hours that were not scheduled day-ahead'),
  shedBesideIdleMwh: account('MWh', 'Shedding that idle slow units could have covered, whatever their notice'),
  repairedUnitHours: account('hours', 'Time online that was added to a plan, to cover a shortage within the gap'),
  tradeCost: account('$', 'The net payment to neighbours'),
  importMwh: account('MWh', 'Bought from them'),
  exportMwh: account('MWh', 'Sold to them'),
  demandResponseCost: account('$', 'What loads with a bid did without, at their bids'),
  demandResponseMwh: account('MWh', 'The same as energy. It is no shedding'),
  fuelExcessMmbtu: account('MMBtu', "Burnt beyond a fuel's daily limit"),
  standInSchedules: account('plans', 'Those that stood in for a policy that had none within `dayLimitSeconds`'),
  worstReplanGap: run('share', "The worst of the re-plans' gaps, in trials too"),
};

const FORMAT_3 = {
  limitViolationCost: account('$', "The part of `penaltyCost` that is for passing the system's `limits`"),
  expectedLimitViolationCost: expected('$', 'limitViolationCost'),
  sampledDays: run('days', 'How many were judged, if they are a sample of `days`'),
  warmupSeconds: run('s', "Spent on those days' warm-ups"),
  installedWindMw: run('MW', "The farms' capacity, after scaling"),
  shedForCapacityMwh: account(
    'MWh',
    'Shedding that all the plant in service could not have avoided, even without lines',
  ),
  shedForNetworkMwh: account('MWh', 'What the lines add to that'),
  shedForCommitmentMwh: account('MWh', 'The rest of `shedMwh`, which a better commitment would have served'),
  curtailedForSurplusMwh: account('MWh', 'Wind for which the plant that ran could make no room'),
  curtailedForCongestionMwh: account('MWh', 'Wind that full lines kept out'),
  curtailedForLimitsMwh: account('MWh', 'Wind that operating limits or reserve products kept out'),
  curtailedByPolicyMwh: account('MWh', "The rest of `windCurtailedMwh`: wind above the policy's own cap"),
  headroomMwh: account('MWh', 'What the units committed day-ahead could give beyond their scheduled output'),
};

/** These count what was computed, and not what happened, so a sample does not weigh them. */
export const UNITS_OF_WORK = ['s', 'solves', 'plans', 'trials'];

type Table = typeof FORMAT_1 & typeof FORMAT_2 & typeof FORMAT_3;
export type FigureName = keyof Table;
export type NamesWhere<Trait> = { [Name in FigureName]: Table[Name] extends Trait ? Name : never }[FigureName];

/** As a stored study has them: what came after its format was never measured, and is null. */
export type Measured<Names extends FigureName> = {
  readonly [Name in Names]: Name extends keyof typeof FORMAT_1 ? number : number | null;
};

/** `format` is that of the stored studies that first had it. */
export const FIGURES: readonly (Figure & { readonly name: FigureName; readonly format: number })[] = [
  FORMAT_1,
  FORMAT_2,
  FORMAT_3,
].flatMap((table, index) =>
  Object.entries<Figure>(table).map(([name, figure]) => ({ ...figure, name: name as FigureName, format: index + 1 })),
);

export function namesWhere<const Trait extends Partial<Figure>>(trait: Trait): NamesWhere<Trait>[] {
  const has = (figure: Figure): boolean =>
    Object.entries(trait).every(([key, value]) => figure[key as keyof Figure] === value);
  return FIGURES.filter(has).map(({ name }) => name as NamesWhere<Trait>);
}

export function byName<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<Name, Value>;
}
