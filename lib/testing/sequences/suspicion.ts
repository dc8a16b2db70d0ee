import { valuesWithin } from '../../support/plain.js';
import { addressOf, isRead } from './routes.js';
import {
  Failure,
  Run,
  linkAt,
  nameOf,
  type Call,
  type Done,
  type Link,
  type Rules,
} from './run.js';
import { isScalar } from './slots.js';

/** Calls of which the last is the stranger's, and was not refused. That need not be a fault. */
export interface Suspicion {
  readonly calls: readonly Call[];
  /** The things that the first user names in that call. */
  readonly ownReferences: readonly Link[];
}

/** An edit form that is shown gives away what is stored. */
export const isAdmitted = ({ ok, answer, call }: Done): boolean =>
  ok || (call.subject.operation.form?.hasInitial === true && answer?.page?.status === 200);

/** A user's own texts and numbers, in lower case. */
function marksOf(user: unknown): string[] {
  const values = typeof user === 'object' && user !== null ? Object.values(user) : [user];
  return values.filter(isScalar).map((value) => String(value).toLowerCase());
}

/** Whether the stranger has used a secret, or the first user may have invited them. */
export function isEntitled({ history, world: { user, stranger } }: Run): boolean {
  const earlier = history.filter(({ ok, call }) => ok && call.by === 'user');
  const isKnown = (secret: unknown): boolean =>
    earlier.some(({ sent, body, cookies }) => valuesWithin([sent, body, cookies]).includes(secret));
  const admitted = history.filter((done) => done.call.by === 'stranger' && isAdmitted(done));
  const sent = admitted.flatMap(({ slots }) => slots);
  if (sent.some(({ isSecret, value }) => isSecret && isKnown(value))) return true;

  const identity = marksOf(stranger).filter((mark) => !marksOf(user).includes(mark));
  return earlier.some(({ call: { subject }, slots }) => {
    const { parameters, last } = addressOf(subject.operation);
    const invited = slots.filter(({ key }) => key === last || !parameters.has(key));
    return (
      !isRead(subject.operation) &&
      invited.some(({ value }) => identity.includes(String(value).toLowerCase()))
    );
  });
}

/** Replays the calls in several ways, and gives a Failure if the stranger got at the user's thing. */
export async function confirm(
  rules: Rules,
  { calls, ownReferences }: Suspicion,
): Promise<Failure | undefined> {
  const attempt = calls.at(-1);
  if (attempt === undefined) return undefined;
  const before = calls.slice(0, -1);
  const others = attempt.links.filter(({ at }) => !linkAt({ links: ownReferences }, at));
  const asOwner: Call = { ...attempt, by: 'user', links: [...others, ...ownReferences] };
  const replay = async (earlier: readonly Call[], last: Call): Promise<Run | undefined> => {
    const run = await Run.replay(rules, [...earlier, last]);
    return run instanceof Run ? run : undefined;
  };
  const admits = (run: Run | undefined): run is Run =>
    run?.history.slice(-1).some(isAdmitted) === true;

  // If it works without the first user's calls, it names nothing that they made.
  const strangers = before.filter(({ by }) => by === 'stranger');
  const alone = await replay(strangers, attempt);
  const toOwnThings = attempt.links.filter(({ from }) =>
    strangers.some(({ id }) => id === from.call),
  );
  if (!alone?.follows(toOwnThings) || alone.history.slice(-1).some(isAdmitted)) return undefined;

  const run = await replay(before, attempt);
  const references = [...attempt.links.filter(({ refers }) => refers), ...ownReferences];
  if (!admits(run) || !run.follows(references) || isEntitled(run)) return undefined;
  // Otherwise the thing is the stranger's own.
  if (!admits(await replay(before, asOwner))) return undefined;

  // If the stranger is refused right after the things are made, a later call has let them in.
  const makers = ancestors(before, references);
  if (!admits(await replay(makers, attempt)) && admits(await replay(makers, asOwner))) {
    return undefined;
  }
  return new Failure(
    'stranger',
    `${nameOf({ call: attempt })} did not refuse the stranger. If that is meant, list it under { shared }`,
    run.history,
  );
}

/** The calls that the links lead to, directly or through others. */
function ancestors(calls: readonly Call[], links: readonly Link[]): Call[] {
  const needed = new Set(links.map(({ from }) => from.call));
  for (const call of calls.toReversed()) {
    if (needed.has(call.id)) for (const { from } of call.links) needed.add(from.call);
  }
  return calls.filter(({ id }) => needed.has(id));
}
