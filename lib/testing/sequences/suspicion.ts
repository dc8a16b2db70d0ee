import { valuesWithin } from '../../support/plain.js';
import { addressOf, isRead } from './routes.js';
import {
  Failure,
  Run,
  linkAt,
  nameOf,
  type Call,
  type Claim,
  type Done,
  type Link,
  type Rules,
} from './run.js';
import { isScalar } from './slots.js';
import { effectOf } from './witness.js';

/** Calls of which the last is the stranger's, and was not refused. That need not be a fault. */
export interface Suspicion {
  readonly calls: readonly Call[];
  /** The things that the first user names in that call. */
  readonly ownReferences: readonly Link[];
  /** Whether a witness follows that call: the first user's GET, which shows what it did. */
  readonly hasWitness?: boolean;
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
function isEntitled({ history, world: { user, stranger } }: Run): boolean {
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

/** A replay, and whether its attempt got through. */
interface Outcome {
  readonly run: Run;
  readonly isThrough: boolean;
  readonly claim?: Claim;
}

async function outcomeOf(
  rules: Rules,
  earlier: readonly Call[],
  attempt: Call,
  witness: Call | undefined,
): Promise<Outcome | undefined> {
  // Twice before the attempt, since reading alone may use a thing up.
  const last = witness
    ? [{ ...witness, id: Symbol() }, { ...witness, id: Symbol() }, attempt, witness]
    : [attempt];
  const run = await Run.replay(rules, [...earlier, ...last]);
  if (run instanceof Failure) return undefined;
  if (!witness) return { run, isThrough: run.history.slice(-1).some(isAdmitted) };
  const effect = effectOf(run.history.slice(-3));
  return { run, isThrough: effect !== undefined, ...effect };
}

/** Replays the calls in several ways, and gives a Failure if the stranger got at the user's thing. */
export async function confirm(
  rules: Rules,
  { calls, ownReferences, hasWitness }: Suspicion,
): Promise<Failure | undefined> {
  const before = [...calls];
  const witness = hasWitness ? before.pop() : undefined;
  const attempt = before.pop();
  if (attempt?.by !== 'stranger') return undefined;
  const others = attempt.links.filter(({ at }) => !linkAt({ links: ownReferences }, at));
  const asOwner: Call = { ...attempt, by: 'user', links: [...others, ...ownReferences] };
  const replay = (earlier: readonly Call[], last: Call): Promise<Outcome | undefined> =>
    outcomeOf(rules, earlier, last, witness);
  const admits = async (earlier: readonly Call[], last: Call): Promise<boolean> =>
    (await replay(earlier, last))?.isThrough === true;

  // If it works without the first user's calls, it names nothing that they made.
  const strangers = before.filter(({ by }) => by === 'stranger');
  const alone = await replay(strangers, attempt);
  const toOwnThings = attempt.links.filter(({ from }) =>
    strangers.some(({ id }) => id === from.call),
  );
  if (!alone?.run.follows(toOwnThings) || alone.isThrough) return undefined;

  const { run, isThrough, claim } = (await replay(before, attempt)) ?? {};
  const references = [...attempt.links.filter(({ refers }) => refers), ...ownReferences];
  if (!isThrough || !run?.follows(references)) return undefined;
  // Otherwise the thing is the stranger's own.
  if (!(await admits(before, asOwner))) return undefined;

  // If the stranger is refused right after the things are made, a later call has let them in.
  const makers = ancestors(before, references);
  const early = await replay(makers, attempt);
  if (!early?.isThrough && (await admits(makers, asOwner))) return undefined;
  // Calls that the stranger does not need are no invitation, whatever they have sent.
  if (isEntitled(early?.isThrough ? early.run : run)) return undefined;
  return new Failure(
    'stranger',
    `${nameOf({ call: attempt })} did not refuse the stranger. If that is meant, list it under { shared }`,
    run.history.filter(({ call }) => calls.includes(call)),
    { claim },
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
