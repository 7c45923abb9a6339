import { clamp } from '../../grid/arrays.js';

/** A guess at a day's cost over the unit square, whose sides are the outages' line and the chance of less scarcity. */
export interface RiskMap {
  /** For each side, the edges of its cells, from 0 to 1. */
  readonly edges: readonly [readonly number[], readonly number[]];
  /** By cell of the first side and of the second. */
  readonly cells: readonly (readonly { readonly mean: number; readonly variance: number }[])[];
  /** The sides along which anything changes. */
  readonly sides: readonly number[];
}

/** For each side, from and to. Its area is its chance. */
export type Box = readonly (readonly [number, number])[];

/** No part of the square counts as calmer than this share of the average, in case the guess is wrong there. */
const LEAST_DEVIATION = 0.25;

/**
 * Cuts the square into boxes that each hold about the same risk, the product of chance and deviation (Neyman). Dear,
 * rare outcomes get small boxes. The weights are the areas, so a wrong map wastes trials, but biases nothing.
 */
export class Strata {
  /** The deviation that one stratum's worth of trials would leave, if they were spent as well as can be. */
  readonly deviation: number;
  /** Sums over all cells before a corner, of chance times cost, and times its square. */
  private readonly sums: (readonly [number, number])[][];

  constructor(private readonly map: RiskMap) {
    const [rows, columns] = map.edges;
    const areaOf = (row: number, column: number): number =>
      (rows[row + 1] - rows[row]) * (columns[column + 1] - columns[column]);
    let deviation = 0;
    map.cells.forEach((cells, row) =>
      cells.forEach(({ variance }, column) => (deviation += areaOf(row, column) * Math.sqrt(variance))),
    );
    this.deviation = deviation;
    const floor = (LEAST_DEVIATION * deviation) ** 2 || 1;
    this.sums = rows.map(() => columns.map(() => [0, 0]));
    map.cells.forEach((cells, row) => {
      let [first, second] = [0, 0];
      cells.forEach(({ mean, variance }, column) => {
        first += areaOf(row, column) * mean;
        second += areaOf(row, column) * (mean ** 2 + variance + floor);
        const above = this.sums[row][column + 1];
        this.sums[row + 1][column + 1] = [above[0] + first, above[1] + second];
      });
    });
  }

  /** One of `count` boxes that tile the square. It is found from the top down, so that no list of them is kept. */
  boxOf(stratum: number, count: number): Box {
    let cells: Box = this.map.edges.map((edges) => [0, edges.length - 1]);
    for (let cut = this.bestCut(cells, count); cut; cut = this.bestCut(cells, count)) {
      const isFirst = stratum < cut.firstCount;
      cells = cut.parts[isFirst ? 0 : 1];
      [stratum, count] = isFirst ? [stratum, cut.firstCount] : [stratum - cut.firstCount, count - cut.firstCount];
    }
    let box: Box = cells.map(([from, to], side) => [this.map.edges[side][from], this.map.edges[side][to]]);
    // Within one cell the map knows no more, so the sides take turns. Where nothing fails, only the weather is left.
    const isCalm = box[0][1] === 1 && this.map.sides.length > 1;
    for (let turn = 0; count > 1; turn++) {
      const side = isCalm ? 1 : (this.map.sides[turn % this.map.sides.length] ?? 0);
      const [[from, to], firstCount] = [box[side], count >> 1];
      const middle = from + ((to - from) * firstCount) / count;
      box = box.with(side, stratum < firstCount ? [from, middle] : [middle, to]);
      [stratum, count] = stratum < firstCount ? [stratum, firstCount] : [stratum - firstCount, count - firstCount];
    }
    return box;
  }

  private bestCut(cells: Box, count: number): { parts: Box[]; firstCount: number } | undefined {
    let best: { parts: Box[]; firstCount: number; variance: number } | undefined;
    for (let side = 0; side < cells.length && count > 1; side++) {
      const [from, to] = cells[side];
      for (let at = from + 1; at < to; at++) {
        const parts = [cells.with(side, [from, at]), cells.with(side, [at, to])];
        const [first, second] = parts.map((part) => this.riskOf(part));
        const firstCount = clamp(Math.round((count * first) / (first + second) || 0), 1, count - 1);
        const variance = first ** 2 / firstCount + second ** 2 / (count - firstCount);
        if (!best || variance < best.variance) best = { parts, firstCount, variance };
      }
    }
    return best;
  }

  private riskOf([[top, bottom], [left, right]]: Box): number {
    const { sums } = this;
    const [rows, columns] = this.map.edges;
    const sum = (power: number): number =>
      sums[bottom][right][power] - sums[top][right][power] - sums[bottom][left][power] + sums[top][left][power];
    const chance = (rows[bottom] - rows[top]) * (columns[right] - columns[left]);
    return Math.sqrt(Math.max(0, chance * sum(1) - sum(0) ** 2));
  }
}

export function chanceOf([[top, bottom], [left, right]]: Box): number {
  return (bottom - top) * (right - left);
}
