export interface CsvRecord {
  readonly cells: readonly string[];
  readonly line: number;
  /** The number of cells, where that is quicker to tell than the cells. */
  readonly width?: number;
  /** A quick way to a cell that holds only digits, a point and a sign. NaN for any other. */
  bareNumberAt?(column: number): number;
}
