/** One warning that names the first few items, or none if there are no items. */
export function about(items: readonly { id: string }[], cause: string): string[] {
  const more = items.length > 5 ? ` and ${items.length - 5} more` : '';
  const ids = items.slice(0, 5).map(({ id }) => id);
  return items.length > 0 ? [`${cause}: ${ids.join(', ')}${more}.`] : [];
}
