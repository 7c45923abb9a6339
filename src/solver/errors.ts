/** The solver gave no usable answer. */
export class SolverError extends Error {}
export class InfeasibleError extends SolverError {}
export class UnboundedError extends SolverError {
  constructor() {
    super('the model is unbounded: some variable lowers its cost without end, and needs a limit');
  }
}
