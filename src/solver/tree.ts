import { dive } from './dive.js';
import { findFractions, rounded, type Fraction } from './fractions.js';
import { scaleOf, type Progress } from './progress.js';
import type { Basis, LinearSolution, Restriction } from './relaxation.js';

interface TreeNode {
  readonly restrictions: readonly Restriction[];
  readonly bound: number;
  readonly basis: Basis;
  readonly candidates: readonly Fraction[];
}

/** Each is tried both ways, and the one that lifts both bounds most is kept. */
const CANDIDATES = 2;
/** Dives may take this share of the solves. */
const DIVING_SHARE = 0.5;

/** Best-first branch and bound on the live relaxation, with dives for solutions. Returns the nodes that it split. */
export function branchAndBound(progress: Progress, root: LinearSolution, maxNodes: number): number {
  const { problem, relaxation } = progress;
  let wholeBound = Infinity;

  /** Undefined if there is nothing left to split. */
  const toNode = (restrictions: readonly Restriction[], solution: LinearSolution | undefined): TreeNode | undefined => {
    if (!solution || solution.objective >= progress.objective) return undefined;
    const candidates = findFractions(problem, solution.values).slice(0, CANDIDATES);
    if (candidates.length > 0)
      return { restrictions, bound: solution.objective, basis: relaxation.saveBasis(), candidates };
    wholeBound = Math.min(wholeBound, solution.objective);
    progress.offer(solution.values);
    return undefined;
  };

  const split = (node: TreeNode): TreeNode[] => {
    const scale = scaleOf(node.bound);
    const gain = (child: TreeNode | undefined): number =>
      Math.max(1e-5 * scale, Math.min(0.02 * scale, (child?.bound ?? Infinity) - node.bound));
    let best = { score: -1, children: [] as (TreeNode | undefined)[] };
    for (const fraction of node.candidates) {
      const children = [false, true].map((up) => {
        const restrictions = [...node.restrictions, rounded(fraction, up)];
        relaxation.restoreBasis(node.basis);
        return toNode(restrictions, relaxation.solve(restrictions));
      });
      const score = gain(children[0]) * gain(children[1]);
      if (score > best.score) best = { score, children };
    }
    return best.children.filter((child) => child !== undefined);
  };

  const firstSolve = relaxation.solves;
  const open = [toNode([], root)].filter((node) => node !== undefined);
  let divingSolves = 0;
  for (let nodes = 0; ; nodes++) {
    const node = open.sort((left, right) => right.bound - left.bound).pop();
    const leastOpen = node?.bound ?? Infinity;
    if (
      node &&
      divingSolves <= DIVING_SHARE * (relaxation.solves - firstSolve) &&
      leastOpen < progress.sufficientBound
    ) {
      const before = relaxation.solves;
      if (nodes > 0) relaxation.restoreBasis(node.basis);
      dive(progress, node.restrictions, nodes === 0 ? root : undefined);
      divingSolves += relaxation.solves - before;
    }
    progress.raiseBound(Math.min(leastOpen, wholeBound, progress.objective));
    if (!node || progress.isProven || nodes >= maxNodes || progress.secondsLeft <= 0) return nodes;
    open.push(...split(node));
  }
}
