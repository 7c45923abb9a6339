import { clamp } from '../../grid/arrays.js';
import { segmentsOf } from '../../grid/costs.js';
import type { Unit } from '../../grid/system.js';
import { ONE, ZERO, type Problem } from '../../solver/problem.js';
import { Sum, type Column } from '../../solver/sum.js';
import type { Holding, Meter, UnitTerms } from '../form.js';
import type { UnitCommitment } from './commitment.js';
import type { UnitOutput } from './output.js';
import { addHourlyCost } from './production-cost.js';
import { addFall } from './ramps.js';

/** The unit with a meter's curve in place of its cost curve. Much is worked out once for each such object. */
const meteredUnits = new WeakMap<Meter, Unit>();

/** A unit of the general form. */
export class GeneralTerms implements UnitTerms {
  readonly window: UnitCommitment;

  constructor(
    private readonly problem: Problem,
    private readonly output: UnitOutput,
  ) {
    this.window = output.commitment;
  }

  isOnline(period: number): boolean | undefined {
    const column = this.window.online[period];
    return column === ONE ? true : column === ZERO ? false : undefined;
  }

  online(period: number): Sum {
    return Sum.of(this.window.online[period]);
  }

  start(period: number): Sum {
    return Sum.of(this.window.start[period]);
  }

  stop(period: number): Sum {
    return Sum.of(this.window.stop[period]);
  }

  aboveMinMw(period: number): Sum {
    return Sum.of(this.output.aboveMinMw[period]);
  }

  reserveMw(period: number): Sum {
    return this.output.reserveMw[period];
  }

  useIn(period: number, meterOf: (unit: Unit) => Meter): Sum {
    return addHourlyCost(this.problem, this.output, period, (unit) => {
      const meter = meterOf(unit);
      const metered = meteredUnits.get(meter) ?? { ...unit, costCurve: meter.curve };
      meteredUnits.set(meter, metered);
      return metered;
    });
  }

  filledMw(period: number): Sum[] {
    return (this.output.filledMw[period] ??= this.addSegments(period)).map((column) => Sum.of(column));
  }

  addHeld(period: number, mostMw: number, holding: Holding): Column {
    return holding !== 'offline' && this.isOnline(period) === false ? ZERO : this.problem.addColumn(0, mostMw);
  }

  fitHeldUp(period: number, heldMw: Sum): void {
    this.problem.atMost(new Sum().addSum(heldMw).addSum(this.reserveMw(period), -1), 0);
  }

  fitHeldDown(period: number, heldMw: Sum): void {
    const { problem, output } = this;
    output.heldDownMw[period] = heldMw;
    if (period === 0 || output.activeHours[period - 1]) addFall(problem, output, output, period);
  }

  whenUsed(addRows: () => void): void {
    addRows();
  }

  onlineAt(values: Float64Array, period: number): number {
    return values[this.window.online[period]];
  }

  startAt(values: Float64Array, period: number): number {
    return values[this.window.start[period]];
  }

  outputAt(values: Float64Array, period: number): number {
    const { lower, upper } = this.problem;
    const column = this.output.aboveMinMw[period];
    return this.window.unit.minMw * this.onlineAt(values, period) + clamp(values[column], lower[column], upper[column]);
  }

  private addSegments(period: number): Column[] {
    const columns = segmentsOf(this.window.unit.costCurve).map(({ widthMw }) => {
      const column = this.problem.addColumn(0, widthMw);
      this.problem.atMost(Sum.of(column).addSum(this.online(period), -widthMw), 0);
      return column;
    });
    this.problem.equal(Sum.ofAll(columns).addSum(this.aboveMinMw(period), -1), 0);
    return columns;
  }
}
