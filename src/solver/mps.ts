import { loadHighs, withModel } from './highs.js';
import type { Problem } from './problem.js';

/** The problem as it stands, lazy rows included, for any other solver. Rows that a separator has yet to find are not. */
export async function toMps(problem: Problem): Promise<Uint8Array> {
  return withModel(await loadHighs(), problem, { integer: true }, (model) => model.exportModel('mps'));
}
