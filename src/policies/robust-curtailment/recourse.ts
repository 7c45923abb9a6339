import type { UnitCommitment } from '../../formulation/units/commitment.js';
import { addPath, type Path } from '../../formulation/path.js';
import type { Reservoirs } from '../../formulation/energy/reservoirs.js';
import type { Situation } from '../../formulation/situation.js';
import type { Conditions } from '../../grid/conditions.js';
import type { Problem } from '../../solver/problem.js';
import { Sum } from '../../solver/sum.js';

/** What the first stage hands to the second. */
export interface Recourse {
  readonly situation: Situation;
  readonly hours: readonly Conditions[];
  readonly commitments: readonly UnitCommitment[];
  readonly reservoirs: Reservoirs;
}

/** Under these rules, a dispatch costs the MWh that it sheds and spills. A limit's violation counts as the shedding that costs the same. */
export function violationMarket({ market }: Situation): Situation['market'] {
  return {
    ...market,
    valueOfLostLoad: 1,
    overGenerationCost: 1,
    curtailmentCost: 0,
    limitWeight: 1 / market.valueOfLostLoad,
  };
}

/**
 * Wang and others, eq. 2a to 2h, for some hours in a row: a dispatch against the committed wind, and the MWh that it
 * sheds or spills. A farm's bus may also be short of power at the same price, so one MW of wind moves that by 1 at most.
 */
export function addRecourse(
  problem: Problem,
  { situation, hours, commitments, reservoirs }: Recourse,
  [firstHour, endHour]: readonly [number, number],
  committedMw: (farm: number, hour: number) => Sum,
): { path: Path; violationMwh: Sum } {
  const market = violationMarket(situation);
  const addSlack = (): number => problem.addColumn(0, Infinity, 1);
  const [path, violationMwh] = problem.costing(() =>
    addPath(
      problem,
      { ...situation, market },
      {
        commitments,
        hours,
        // A budget would tie the hours together, so it holds at the forecast alone.
        reservoirs: { ...reservoirs, allowances: [] },
        sharesReservoirs: true,
        activeHours: hours.map((_, hour) => firstHour <= hour && hour < endHour),
        feedsAt: (hour) => ({
          windMw: situation.system.wind.map((_, farm) =>
            Sum.of(addSlack()).add(addSlack(), -1).addSum(committedMw(farm, hour)),
          ),
        }),
      },
    ),
  );
  return { path, violationMwh };
}
