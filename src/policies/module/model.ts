import { withOutages, type UnitCommitment } from '../../formulation/commitment.js';
import { commitFleet, productionCostOf, readOnline, windowsOf } from '../../formulation/fleet.js';
import { addPath, addPathCovers } from '../../formulation/path.js';
import type { ReserveNeed } from '../../formulation/reserve.js';
import { addReservoirs } from '../../formulation/reservoirs.js';
import { Problem } from '../../solver/problem.js';
import type { Proof } from '../../solver/search.js';
import { Sum } from '../../solver/sum.js';
import type { PolicyInput } from '../policy.js';
import { checkedHours, checkedNumber, withReserve } from './checks.js';
import type { Dispatch, DispatchOptions, Limits, Model, Plan, SolvedPlan, Terms, Variable } from './types.js';

/** The formulation's blocks behind a narrow face that checks what it is given. */
export class UserModel implements Model {
  readonly #problem = new Problem();
  readonly #sums = new WeakMap<Variable, Sum>();
  readonly #commitments: UnitCommitment[];
  readonly #input: PolicyInput;
  readonly #reserve: ReserveNeed;
  readonly #proofs: WeakMap<Plan['online'], Proof>;
  #first: DispatchOptions | undefined;
  #isSolved = false;

  /** What it proves about a schedule goes into `proofs`. */
  constructor(input: PolicyInput, reserve: ReserveNeed, proofs: WeakMap<Plan['online'], Proof>) {
    [this.#input, this.#reserve, this.#proofs] = [input, reserve, proofs];
    this.#commitments = commitFleet(this.#problem, windowsOf(input, input.forecast.hours));
  }

  online(unit: number, hour: number): Variable {
    return this.#variable(Sum.of(at(at(this.#commitments, unit, 'unit').online, hour, 'hour')));
  }

  addDispatch(options: DispatchOptions = {}): Dispatch {
    const [problem, input] = [this.#open(), this.#input];
    const { weight = 1, penaltyWeight = weight } = options;
    const hours = checkedHours(options.hours ?? input.forecast.hours, input.forecast.hours);
    const reserve = withReserve(this.#reserve, options.reserveMw);
    const commitments = this.#commitments.map((commitment, unit) =>
      withOutages(
        commitment,
        hours.map(({ unitAvailable }) => unitAvailable[unit]),
      ),
    );
    const [path, penaltyCost] = problem.costing(() =>
      addPath(problem, input, { commitments, hours, reserve, reservoirs: addReservoirs(problem, input, hours.length) }),
    );
    problem.addCost(productionCostOf(problem, path.outputs), checkedNumber(weight, 'weight', 0));
    problem.addCost(penaltyCost, checkedNumber(penaltyWeight, 'penaltyWeight', 0));
    addPathCovers(problem, input, path);
    this.#first ??= { reserveMw: options.reserveMw && [...options.reserveMw] };
    return {
      outputMw: (unit, hour) => this.#variable(at(at(path.outputs, unit, 'unit').mw, hour, 'hour')),
      shedMw: (hour) => this.#variable(Sum.ofAll(at(path.hours, hour, 'hour').balance.shedMw)),
    };
  }

  addVariable({ whole = false, ...limits }: Limits & { whole?: boolean } = {}): Variable {
    const [least, most] = rangeOf({ ...limits, least: limits.least ?? 0 });
    const column = this.#open().addColumn(whole ? Math.ceil(least) : least, whole ? Math.floor(most) : most, 0, whole);
    if (whole) this.#problem.chains.push({ columns: [column], weight: 1 });
    return this.#variable(Sum.of(column));
  }

  addConstraint(terms: Terms, limits: Limits): void {
    if (limits?.least === undefined && limits?.most === undefined) throw new Error('a constraint needs least or most');
    const [least, most] = rangeOf(limits);
    this.#open().addRow(least, this.#sumOf(terms), most);
  }

  addCost(terms: Terms): void {
    this.#open().addCost(this.#sumOf(terms));
  }

  solve(): SolvedPlan {
    const { solution, proof } = this.#input.search(this.#open());
    this.#isSolved = true;
    // Frozen, because the proof is about this schedule and no other.
    const online = Object.freeze(readOnline(this.#commitments, solution.values).map((hours) => Object.freeze(hours)));
    this.#proofs.set(online, proof);
    const value = (variable: Variable): number => this.#sumOf([[variable, 1]]).valueAt(solution.values);
    return { online, reserveMw: this.#first?.reserveMw, objective: proof.objective, value };
  }

  #open(): Problem {
    if (this.#isSolved) throw new Error('this model has been solved; make a new one');
    return this.#problem;
  }

  #variable(sum: Sum): Variable {
    const variable = {} as Variable;
    this.#sums.set(variable, sum);
    return variable;
  }

  #sumOf(terms: Terms): Sum {
    const whole = new Sum();
    for (const term of terms) {
      const sum = this.#sums.get(term?.[0]);
      if (!sum) throw new Error('a term must be [variable, factor], with a variable of the same model');
      whole.addSum(sum, checkedNumber(term[1], "a term's factor"));
    }
    return whole;
  }
}

function at<Item>(items: readonly Item[], position: number, what: string): Item {
  if (Number.isInteger(position) && position >= 0 && position < items.length) return items[position];
  throw new Error(`there is no ${what} ${position}: they count from 0 to ${items.length - 1}`);
}

function rangeOf({ least = -Infinity, most = Infinity }: Limits): [number, number] {
  if (typeof least === 'number' && typeof most === 'number' && least <= most) return [least, most];
  throw new Error(`least and most must be numbers in that order, not ${least} and ${most}`);
}
