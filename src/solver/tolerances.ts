// Those that several files share. Tolerances in MW are in grid/tolerances.ts.

/** This near to a whole number, a value needs no branch. The search then rounds it and solves again. */
export const WHOLE = 1e-6;
/** The same where the solution is kept as it stands, as in the markets' search, so that the fraction stays in it. */
export const WHOLE_AS_IT_STANDS = 1e-7;

/** Below this share of the objective, a difference is rounding. */
export const OBJECTIVE_NOISE = 1e-9;
