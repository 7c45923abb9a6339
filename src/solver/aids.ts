/** The heuristics and families of cuts. A search proves its gap without any of them, so each is there only to save time. */
export const AIDS = [
  'start from parts',
  'load covers',
  'reserve covers',
  'small products',
  'line covers',
  'priced covers',
  'cuts from one hour',
  'coarse dives',
  'dead ends',
  'mending',
] as const;
export type Aid = (typeof AIDS)[number];

/** Only the benchmark `aids` adds to this, to show what each is worth. */
export const switchedOff = new Set<Aid>();

export function uses(aid: Aid): boolean {
  return !switchedOff.has(aid);
}
