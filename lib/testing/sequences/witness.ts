import { onlyThing, type Read } from './reads.js';
import { addressOf, isRead } from './routes.js';
import { linkAt, sentAt, type Call, type Claim, type Done, type Link } from './run.js';

// A write may succeed for any name, and do nothing. Then only a witness can tell whether the
// stranger got through: the first user's GET of that thing.

export function witnessFor(
  attempt: Call,
  ownReferences: readonly Link[],
  reads: readonly Read[],
): Call | undefined {
  const { operation } = attempt.subject;
  if (isRead(operation)) return undefined;
  const { pattern, parameters } = addressOf(operation);
  const links = [...parameters.keys()].flatMap(
    (name) => linkAt({ links: ownReferences }, [name]) ?? [],
  );
  const read = reads.find((one) => one.isOfItem && one.pattern === pattern);
  return read?.call({ ...attempt, by: 'user' }, links);
}

/** For a write between two witnesses. It had none unless the thing is gone, or has its text. */
export function effectOf([before, write, after]: readonly Done[]): { claim?: Claim } | undefined {
  if (!before?.ok || !write?.ok || after === undefined) return undefined;
  if (!after.ok) return {};
  const [old, now] = [onlyThing(before), onlyThing(after)];
  for (const { path, value } of write.slots) {
    const name = path.at(-1) ?? '';
    const isNew = now?.members.get(name) === value && old?.members.get(name) !== value;
    if (typeof value !== 'string' || !isNew) continue;
    return { claim: { path: [...now.path, name], must: 'notEqual', earlier: sentAt(write, path) } };
  }
  return undefined;
}
