import { formatTime } from '../grid/calendar.js';
import { Audit } from './audit/audit.js';
import type { Violation } from './audit/checker.js';
import type { AuditMemory, SimulationEvent } from './events.js';
import type { Scenario } from './scenario.js';

export class AuditError extends Error {
  constructor(readonly violations: readonly Violation[]) {
    const [{ clockHour, kind, message }] = violations;
    super(`the audit failed at ${formatTime(clockHour)} (${kind}): ${message}`);
  }
}

/** The same events, each passed by the audit first. A settled day also carries what the audit must remember of it. */
export async function* audited(
  { system, market }: Scenario,
  memory: AuditMemory | undefined,
  events: AsyncIterable<SimulationEvent>,
): AsyncGenerator<SimulationEvent> {
  const audit = new Audit(system, market, memory);
  for await (const event of events) {
    if (audit.see(event).violations.length > 0) throw new AuditError(audit.violations);
    yield event.type === 'day-settled' ? { ...event, audit: audit.memory } : event;
  }
}
