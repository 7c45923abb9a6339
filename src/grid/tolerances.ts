// Below these, a quantity is rounding. The solver has those without a unit, and the audit its own on purpose.

/** Of a solution: an amount this small is none, and a limit that is passed by this much is kept. */
export const NOISE_MW = 1e-6;
export const NOISE_MWH = 1e-6;

/** Within one unit's or store's own rows. It is finer, since what they leave over is carried from period to period. */
export const PLANT_NOISE_MW = 1e-7;

/** Of a sum over all buses, in which their noise adds up. Less shedding than this is no loss of load. */
export const SHED_NOISE_MW = 1e-4;

/** A robust policy writes a condition only once it is broken by this much, so as not to chase the solver's noise. */
export const WORTH_A_ROW_MW = 1e-5;

/** A smaller share of an injection does not reach a line. The solver would drop it from the rows anyway. */
export const LEAST_SHIFT_FACTOR = 1e-9;
