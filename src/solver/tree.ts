import { Gains } from './branching.js';
import { findFractions, rounded, type Fraction } from './fractions.js';
import { Heuristics } from './heuristics.js';
import { addKnapsackCuts } from './knapsack-cuts.js';
import { LocalCuts } from './local-cuts.js';
import { scaleOf, type SearchState } from './search-state.js';
import type { Basis, LinearSolution } from './relaxation.js';
import type { Restriction } from './problem.js';

interface TreeNode {
  readonly restrictions: readonly Restriction[];
  readonly bound: number;
  readonly basis: Basis;
  readonly candidates: readonly Fraction[];
}

/** Of a node's most important fractions, the first new one and the most promising known one are tried both ways. */
const LISTED = 10;
const UNTRIED = 1;
const KNOWN = 1;
/**
 * Every node is cut before it is split, and the cuts hold for the whole tree. The root gets more rounds, until two in a
 * row close less than the share `STALLED` of the wanted gap. Then the rows go that have not bound for so many solves.
 */
const CUTTING = { root: { rounds: 30, idleSolves: 2 }, others: { rounds: 1, idleSolves: 15 } };
const STALLED = 0.03;
/** A dive can end where nothing is feasible, so however low the limit, the first solution may take this many nodes. */
const NODES_FOR_THE_FIRST = 100;

/** Best-first branch and bound on the live relaxation, with heuristics for solutions. Returns the nodes that it split. */
export function branchAndBound(
  state: SearchState,
  root: LinearSolution,
  hasEnough: (nodes: number) => boolean,
  within: readonly Restriction[] = [],
): number {
  const { problem, relaxation } = state;
  const gains = new Gains();
  const isWhole = within.length === 0;
  let localCuts: LocalCuts | undefined;
  /** The least bound of what has been set aside, as solved or as too dear to matter. */
  let closedBound = Infinity;

  const solveNode = (restrictions: readonly Restriction[]): LinearSolution | undefined => {
    const cutoff = state.sufficientBound;
    const solution = relaxation.solveOnce(restrictions, state.goal(cutoff));
    if (solution && !solution.complete && findFractions(problem, solution.values).length === 0)
      return solveNode(restrictions);
    if (!solution) closedBound = Math.min(closedBound, cutoff);
    return solution;
  };

  /** Undefined if there is nothing left to split. */
  const toNode = (restrictions: readonly Restriction[], solution: LinearSolution | undefined): TreeNode | undefined => {
    if (!solution) return undefined;
    const { objective: bound, basis, values } = solution;
    const candidates = findFractions(problem, values).slice(0, LISTED);
    if (candidates.length === 0 && bound < state.objective) state.offer(values, restrictions);
    if (candidates.length === 0 || bound >= state.sufficientBound) {
      closedBound = Math.min(closedBound, bound);
      return undefined;
    }
    return { restrictions, bound, basis, candidates };
  };

  const withCuts = (node: TreeNode, { rounds, idleSolves }: typeof CUTTING.root): TreeNode | undefined => {
    const { restrictions } = node;
    const leastGain = STALLED * state.wantedGap * scaleOf(node.bound);
    localCuts ??= new LocalCuts(problem);
    relaxation.restoreBasis(node.basis);
    let solution = solveNode(restrictions);
    for (const bounds: number[] = []; solution && bounds.length < rounds && state.secondsLeft > 0;) {
      if (solution.objective - (bounds.at(-2) ?? -Infinity) <= leastGain) break;
      bounds.push(solution.objective);
      const { values } = solution;
      if (![addKnapsackCuts(problem, values), localCuts.add(values, relaxation.held)].includes(true)) break;
      relaxation.dropSlackRows(idleSolves);
      solution = solveNode(restrictions);
    }
    return toNode(restrictions, solution);
  };

  const split = (node: TreeNode): TreeNode[] => {
    const scale = scaleOf(node.bound);
    // A child that is closed gained at least what the node lacked, and leaves no work behind.
    const closingGain = 2 * (state.sufficientBound - node.bound);
    const gain = (child: TreeNode | undefined): number =>
      Math.max(1e-5 * scale, Math.min(0.02 * scale, child ? child.bound - node.bound : closingGain));
    const expected = (fraction: Fraction): number => gains.expectedScore(fraction) ?? -1;
    const known = node.candidates.filter((other) => expected(other) >= 0).sort((a, b) => expected(b) - expected(a));
    const untried = node.candidates.filter((other) => expected(other) < 0);
    let best = { score: -1, children: [] as (TreeNode | undefined)[] };
    for (const fraction of [...known.slice(0, KNOWN), ...untried.slice(0, UNTRIED)]) {
      const children = [false, true].map((up) => {
        const restrictions = [...node.restrictions, rounded(fraction, up)];
        relaxation.restoreBasis(node.basis);
        return toNode(restrictions, solveNode(restrictions));
      });
      const score = gains.record(fraction, gain(children[0]), gain(children[1]));
      const isClosed = children.every((child) => !child || child.bound >= state.sufficientBound);
      if (score > best.score || isClosed) best = { score, children };
      if (isClosed) break;
    }
    return best.children.filter((child) => child !== undefined);
  };

  const heuristics = new Heuristics(state, isWhole ? branchAndBound : undefined);
  const open = [toNode(within, root)].filter((node) => node !== undefined);
  for (let nodes = 0; ; nodes++) {
    const node = open.sort((left, right) => right.bound - left.bound).pop();
    const leastOpen = node?.bound ?? Infinity;
    // The root's cuts are a better guide than the first dive had.
    if (node && leastOpen < state.sufficientBound && (heuristics.mayDive || (isWhole && nodes === 1))) {
      relaxation.restoreBasis(node.basis);
      const start = nodes === 0 ? root : relaxation.solveOnce(node.restrictions, state.goal());
      if (start) heuristics.dive(node.restrictions, start, leastOpen);
    }
    state.raiseBound(Math.min(leastOpen, closedBound, state.objective));
    const isAtLimit = hasEnough(nodes) && (state.best !== undefined || nodes >= NODES_FOR_THE_FIRST);
    if (!node || state.isProven || isAtLimit || state.secondsLeft <= 0) return nodes;
    const tightened = isWhole ? withCuts(node, nodes === 0 ? CUTTING.root : CUTTING.others) : node;
    if (tightened) open.push(...split(tightened));
  }
}
