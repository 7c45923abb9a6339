import type { Branch } from './system.js';

/** Groups the buses that the given branches join. Each group starts with its lowest bus. */
export function findIslands(busCount: number, branches: readonly Branch[]): number[][] {
  const neighbours = Array.from({ length: busCount }, (): number[] => []);
  for (const { from, to } of branches) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const seen = new Uint8Array(busCount);
  const islands: number[][] = [];
  for (let first = 0; first < busCount; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    const island = [first];
    for (const bus of island) {
      for (const next of neighbours[bus]) {
        if (!seen[next]) island.push(next);
        seen[next] = 1;
      }
    }
    islands.push(island);
  }
  return islands;
}
