/** A fault in what the user gave us. Its message names the file, the place and the cause, one fault to a line. */
export class InputError extends Error {}

/** The keys and list positions that lead to a value in a document. */
export type KeyPath = readonly (string | number)[];

/** Says where a value stands, such as `case.yaml:12:5: system.units[2].maxMw`. */
export type Locate = (path: KeyPath) => string;

export function formatPath(path: KeyPath): string {
  return path.map((key, depth) => (typeof key === 'number' ? `[${key}]` : depth > 0 ? `.${key}` : key)).join('');
}

/** Reading stops here, so that a file that is wrong throughout is refused quickly. */
const MOST_FAULTS = 100;
/** What is wrong with these holds whatever else is wrong with their entry. */
const NAMING_KEYS = new Set<unknown>(['id', 'bus', 'from', 'to']);

class TooManyFaults extends InputError {}

/** Collects faults, so that the user can mend them all in one go. */
export class Faults {
  private readonly replaced = new Set<string>();
  private readonly damagedEntries = new Set<string>();

  constructor(
    readonly locate: Locate,
    private readonly messages = new Map<string, string>(),
  ) {}

  /** The same collection, for the paths of another file. */
  within(locate: Locate): Faults {
    return new Faults(locate, this.messages);
  }

  /** Of the faults that share an `origin`, only the first is shown. */
  add(path: KeyPath, cause: string, origin?: string): void {
    if (!this.mayFollowFromStandIn(path)) this.record(`${this.locate(path)}: ${cause}`, origin);
  }

  /** Undefined if `read` refuses its input, which is then among the faults. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TooManyFaults) throw error;
      for (const message of error.message.split('\n')) this.record(message);
      return undefined;
    }
  }

  /** The value here was faulty, and reading goes on with a stand-in, whose own faults are not the user's. */
  markReplaced(path: KeyPath): void {
    this.replaced.add(formatPath(path));
    if (path.length > 2) this.damagedEntries.add(formatPath(path.slice(0, 2)));
  }

  isReplaced(path: KeyPath): boolean {
    return path.some((_, depth) => this.replaced.has(formatPath(path.slice(0, depth + 1))));
  }

  toError(): InputError {
    return new InputError([...this.messages.values()].join('\n'));
  }

  throwIfAny(): void {
    if (this.messages.size > 0) throw this.toError();
  }

  private mayFollowFromStandIn(path: KeyPath): boolean {
    return (
      this.isReplaced(path) || (this.damagedEntries.has(formatPath(path.slice(0, 2))) && !NAMING_KEYS.has(path[2]))
    );
  }

  private record(message: string, origin = message): void {
    if (this.messages.has(origin)) return;
    if (this.messages.size >= MOST_FAULTS) throw new TooManyFaults(`${this.toError().message}\nand more faults`);
    this.messages.set(origin, message);
  }
}

export function refuseNewerFormat(file: string, version: unknown, newestKnown: number): void {
  if (typeof version !== 'number' || version <= newestKnown) return;
  throw new InputError(
    `${file}: format ${version} is newer than the ${newestKnown} that this Windlass reads; upgrade it`,
  );
}
