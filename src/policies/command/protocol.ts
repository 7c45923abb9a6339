// Lines of JSON between Windlass and a program in another language. docs/reference/protocol.md describes them.
import { SolverError } from '../../solver/errors.js';

export const PROTOCOL_VERSION = 1;

export type Message = Readonly<Record<string, unknown>> & { readonly type: string };

/** JSON has no infinity, so this stands for it. */
const NO_LIMIT = 1e30;

export function toLine(message: Message): string {
  const finite = (_: string, value: unknown): unknown =>
    value === Infinity ? NO_LIMIT : value === -Infinity ? -NO_LIMIT : value;
  return `${JSON.stringify(message, finite)}\n`;
}

export function withInfinity(value: number): number {
  return Math.abs(value) >= NO_LIMIT ? value * Infinity : value;
}

/** Undefined for a line that is no message. */
export function messageOf(line: string): Message | undefined {
  try {
    const parsed = JSON.parse(line) as Message | null;
    return typeof parsed?.type === 'string' ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Why the other side's first message will not do, if it will not. */
export function helloFault({ type, protocol }: Message): string | undefined {
  if (type !== 'hello') return `began with a message of type "${type}", and not with hello`;
  if (protocol === PROTOCOL_VERSION) return undefined;
  return `speaks protocol ${JSON.stringify(protocol)}, and this Windlass speaks ${PROTOCOL_VERSION}`;
}

/** The answer to a request: what the work gives, or why it gave nothing and whether the request was at fault. */
export async function replyWith(
  work: () => unknown,
  isInput = (error: unknown): boolean => !(error instanceof SolverError),
): Promise<Message> {
  try {
    return { type: 'result', value: (await work()) ?? null };
  } catch (error) {
    return { type: 'error', message: (error as Error).message, isInput: isInput(error) };
  }
}
