import { Sum } from '../../solver/sum.js';
import { checkedNumber } from './arguments.js';
import type { Terms, Variable } from './types.js';

/** It shows nothing of its expression, but to the model that made it. */
class Handle {
  readonly #owner: Variables;
  readonly #sum: Sum;

  constructor(owner: Variables, sum: Sum) {
    this.#owner = owner;
    this.#sum = sum;
  }

  static open(given: unknown, owner: Variables): Sum | undefined {
    return given instanceof Handle && given.#owner === owner ? given.#sum : undefined;
  }
}

/** One model's expressions. */
export class Variables {
  handleOf(sum: Sum): Variable {
    return new Handle(this, sum) as unknown as Variable;
  }

  sumOf(terms: Terms): Sum {
    const whole = new Sum();
    for (const term of terms) {
      const sum = Handle.open(term?.[0], this);
      if (!sum) throw new Error('a term must be [variable, factor], with a variable of the same model');
      whole.addSum(sum, checkedNumber(term[1], "a term's factor"));
    }
    return whole;
  }
}
