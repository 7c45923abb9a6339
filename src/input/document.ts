import {
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import { readText } from './files.js';
import { formatPath, InputError, type KeyPath, type Locate } from './input-error.js';

/** A YAML or JSON file as plain values, which can still say where each of them stood. */
export interface SourceDocument {
  readonly file: string;
  readonly value: unknown;
  readonly locate: Locate;
  /** A map's keys as written. An object would move those that look like numbers to the front. */
  keysAt(path: KeyPath): string[];
}

/** Values under these keys are kept as typed, for YAML would read `007` as 7 and `1.10` as 1.1. */
const TEXT_KEYS = new Set('id bus from to area fuel outage name column file profile system start at'.split(' '));
/** So are the plain entries of the lists and maps under these. */
const TEXT_LISTS = new Set('areas units lines reversed pairs'.split(' '));

export function readDocument(file: string): SourceDocument {
  const lines = new LineCounter();
  const position = (offset: number): string => `${file}:${lines.linePos(offset).line}:${lines.linePos(offset).col}`;
  const { document, value } = parse(readText(file), file, position, lines);
  return {
    file,
    value,
    locate: (path) => [position(offsetOf(document, path)), formatPath(path)].filter(Boolean).join(': '),
    keysAt: (path) => {
      const node = document.getIn(path, true);
      return isMap(node) ? node.items.map(({ key }) => String(key)) : [];
    },
  };
}

/** One value in YAML, as it would be read under `key` in a file. */
export function parseValue(key: string, text: string, source: string): unknown {
  const { document, value } = parse(text, source, () => source);
  return TEXT_KEYS.has(key) && isScalar(document.contents) ? document.contents.source : value;
}

function parse(
  text: string,
  source: string,
  position: (offset: number) => string,
  lineCounter?: LineCounter,
): { document: Document; value: unknown } {
  try {
    const options = { lineCounter, stringKeys: true, merge: true, prettyErrors: false, logLevel: 'silent' } as const;
    const document = parseDocument(text, options);
    const [fault] = [...document.errors, ...document.warnings];
    if (fault) throw new InputError(`${position(fault.pos[0])}: ${fault.message}`);
    visit(document, {
      Pair(_, { key, value }) {
        if (String(key) === '__proto__' && isNode(key)) {
          throw new InputError(`${position(key.range?.[0] ?? 0)}: "__proto__" cannot be used as a name`);
        }
        if (TEXT_KEYS.has(String(key)) && isScalar(value) && value.value !== null) value.value = value.source;
        for (const item of TEXT_LISTS.has(String(key)) && isCollection(value) ? value.items : []) {
          const entry = isPair(item) ? item.value : item;
          if (isScalar(entry) && entry.value !== null) entry.value = entry.source;
        }
      },
    });
    return { document, value: document.toJS({ maxAliasCount: 10_000 }) };
  } catch (error) {
    // The parser throws on aliases that are undefined or multiply without end, and on nesting that is too deep.
    throw error instanceof InputError ? error : new InputError(`${source}: ${(error as Error).message}`);
  }
}

/** Where the path's last key stands or, if it is missing, the nearest thing above it. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const child: unknown = isMap(node)
      ? node.items.find(({ key }) => String(key) === String(step))
      : isSeq(node)
        ? node.items[Number(step)]
        : undefined;
    const marker = isPair(child) ? child.key : child;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = isPair(child) ? child.value : child;
  }
  return offset;
}
