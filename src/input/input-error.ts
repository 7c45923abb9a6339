/** A fault in what the user gave us. Its message names the file, the place and the cause, one fault to a line. */
export class InputError extends Error {}

/** The keys and list positions that lead to a value in a document. */
export type KeyPath = readonly (string | number)[];

/** Says where a value stands, such as `case.yaml:12:5: system.units[2].maxMw`. */
export type Locate = (path: KeyPath) => string;

export function formatPath(path: KeyPath): string {
  return path.map((key, depth) => (typeof key === 'number' ? `[${key}]` : depth > 0 ? `.${key}` : key)).join('');
}

const MOST_FAULTS_SHOWN = 20;

/** Collects faults, so that the user can mend several in one go. */
export class Faults {
  private readonly messages = new Map<string, string>();

  constructor(readonly locate: Locate) {}

  /** Of the faults that share an `origin`, only the first is shown. */
  add(path: KeyPath, cause: string, origin?: string): void {
    const message = `${this.locate(path)}: ${cause}`;
    if (!this.messages.has(origin ?? message)) this.messages.set(origin ?? message, message);
  }

  throwIfAny(): void {
    if (this.messages.size === 0) return;
    const shown = [...this.messages.values()].slice(0, MOST_FAULTS_SHOWN);
    if (this.messages.size > shown.length) shown.push(`and ${this.messages.size - shown.length} more faults`);
    throw new InputError(shown.join('\n'));
  }
}
