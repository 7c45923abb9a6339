let notes: Set<string> | undefined;

/** Runs `read`, which must be synchronous, and tells what the readers assumed or left out. */
export function collectingNotes<Result>(read: () => Result): { result: Result; notes: string[] } {
  const outer = notes;
  notes = new Set();
  try {
    return { result: read(), notes: [...notes] };
  } finally {
    notes = outer;
  }
}

export function note(...sentences: readonly string[]): void {
  for (const sentence of sentences) notes?.add(sentence);
}

/** One warning that names the first few items, or none if there are no items. */
export function about(items: readonly { id: string }[], cause: string): string[] {
  const more = items.length > 5 ? ` and ${items.length - 5} more` : '';
  const ids = items.slice(0, 5).map(({ id }) => id);
  return items.length > 0 ? [`${cause}: ${ids.join(', ')}${more}.`] : [];
}
