import { Sum } from '../../solver/sum.js';
import { checkedNumber } from './arguments.js';
import type { Terms, Variable } from './types.js';

/** One model's expressions, behind handles that show nothing of them. */
export class Variables {
  private readonly sums = new WeakMap<Variable, Sum>();

  handleOf(sum: Sum): Variable {
    const variable = {} as Variable;
    this.sums.set(variable, sum);
    return variable;
  }

  sumOf(terms: Terms): Sum {
    const whole = new Sum();
    for (const term of terms) {
      const sum = this.sums.get(term?.[0]);
      if (!sum) throw new Error('a term must be [variable, factor], with a variable of the same model');
      whole.addSum(sum, checkedNumber(term[1], "a term's factor"));
    }
    return whole;
  }
}
