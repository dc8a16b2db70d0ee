import type { Description } from '../description/description.js';
import { giveOwnMessages } from '../errors/problem.js';
import { Pending, isPending } from './pending.js';
import { isFailed, type Finding, type Reader } from './reading.js';

/** A container reports these about itself, at a key inside it. */
const AT_A_KEY = ['duplicate', 'bad_key', 'unexpected'];

/** Gives the field's own findings, now or after its lookups, the field's own messages. */
export function withMessages({ messages }: Description, read: Reader): Reader {
  if (messages === undefined) return read;
  const claim = (findings: readonly Finding[]): void => {
    for (const finding of findings) {
      const isOwn = finding.path.length === Number(AT_A_KEY.includes(finding.code));
      if (isOwn) giveOwnMessages(finding, messages);
    }
  };
  return (sent, reading) => {
    const mark = reading.findings.length;
    const value = read(sent, reading);
    if (isFailed(value)) claim(reading.findings.slice(mark));
    return isPending(value, reading) ? observed(value, claim) : value;
  };
}

function observed(pending: Pending, observe: (findings: readonly Finding[]) => void): Pending {
  const watched = new Pending(async (services) => {
    const settled = await pending.settle(services);
    observe(settled.findings);
    return settled;
  });
  watched.subject = pending.subject;
  return watched;
}
