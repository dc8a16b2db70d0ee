import { isPosition } from '../../description/descent.js';
import { Pool } from './pool.js';
import { linkAt, sameSource, type Call, type Failure } from './run.js';

const MOST_REPLAYS = 2000;

type Retry = (calls: readonly Call[]) => Promise<Failure | undefined>;

const callsOf = ({ history }: Failure): Call[] => history.map(({ call }) => call);

/** The shortest sequence, with the smallest values, that `retry` still finds failing in that way. */
export async function shrink(first: Failure, retry: Retry): Promise<Failure> {
  let best = first;
  let replays = 0;
  const subject = callsOf(first).at(-1)?.subject;

  async function improves(candidates: Iterable<readonly Call[]>): Promise<boolean> {
    for (const calls of candidates) {
      if (replays++ >= MOST_REPLAYS) return false;
      const failure = await retry(calls);
      if (failure?.kind !== first.kind || callsOf(failure).at(-1)?.subject !== subject) continue;
      best = failure;
      return true;
    }
    return false;
  }

  // Smaller values can make more calls needless, so this goes round until nothing changes.
  for (let before; before !== best;) {
    before = best;
    await improves(withRootedLinks(best));
    await improves(byOneUser(best));
    for (const { id } of callsOf(best).slice(0, -1).toReversed()) {
      await improves(withoutCall(callsOf(best), id));
    }
    for (const { id } of callsOf(best).toReversed()) {
      while (await improves(withSmaller(callsOf(best), id)));
    }
  }
  return best;
}

/** An id that came by way of other calls, or by chance, is linked to the call that made its thing. */
function withRootedLinks({ history, kind }: Failure): (readonly Call[])[] {
  const pool = new Pool();
  const calls = history.map((done) => {
    // A call that was made to check another may have failed in a way of its own.
    const { expects, ...plain } = done.call;
    const call: Call = expects === undefined || expects.check === kind ? done.call : plain;
    const rooted = done.slots.flatMap((slot) => {
      const known = call.expects ? undefined : pool.thingNamed(slot, slot.value);
      const from = linkAt(call, slot.path)?.from;
      const isLinked = from && known && sameSource(from, known.source);
      return known && !isLinked
        ? { at: slot.path, from: known.source, value: known.value, refers: true }
        : [];
    });
    pool.add(done);
    const kept = call.links.filter(({ at }) => !linkAt({ links: rooted }, at));
    return rooted.length > 0 ? { ...call, links: [...kept, ...rooted] } : call;
  });
  return calls.some((call, index) => call !== history[index]?.call) ? [calls] : [];
}

/** The stranger may have met a fault that has nothing to do with them. */
function byOneUser(failure: Failure): (readonly Call[])[] {
  const calls = callsOf(failure);
  const isNeedless = failure.kind !== 'stranger' && calls.some(({ by }) => by === 'stranger');
  return isNeedless ? [calls.map((call) => ({ ...call, by: 'user' }))] : [];
}

/** Later calls that use its values may do as well with those of an earlier call of its endpoint. */
function withoutCall(calls: readonly Call[], id: symbol): (readonly Call[])[] {
  const index = calls.findIndex((call) => call.id === id);
  const gone = calls[index];
  const rest = calls.filter((call) => call !== gone);
  const relinked = (other: Call): Call[] =>
    rest.map((call) => ({
      ...call,
      links: call.links.map((link) =>
        link.from.call === id ? { ...link, from: { ...link.from, call: other.id } } : link,
      ),
    }));
  const alike = calls
    .slice(0, index)
    .filter(({ subject, by }) => subject === gone?.subject && by === gone.by);
  const isUsed = rest.some(({ links }) => links.some(({ from }) => from.call === id));
  return [...(isUsed ? alike.map(relinked) : []), rest, ...withEarlierItem(rest)];
}

/** With a call less, the item of a list that the last call names may have moved up. */
function withEarlierItem(calls: readonly Call[]): (readonly Call[])[] {
  const last = calls.at(-1);
  const isLater = (key: string): boolean => key !== '0' && isPosition(key);
  if (!last?.links.some(({ from }) => from.path.some(isLater))) return [];
  const links = last.links.map((link) => {
    const path = link.from.path.map((key) => (isLater(key) ? String(Number(key) - 1) : key));
    return { ...link, from: { ...link.from, path } };
  });
  return [calls.with(-1, { ...last, links })];
}

function* withSmaller(calls: readonly Call[], id: symbol): Generator<readonly Call[]> {
  const index = calls.findIndex((call) => call.id === id);
  const call = calls[index];
  // A call that checks another has no values of its own.
  if (call === undefined || call.expects) return;
  for (const link of call.links.filter(({ refers }) => !refers)) {
    yield calls.with(index, { ...call, links: call.links.filter((other) => other !== link) });
  }
  for (const drawn of call.drawn.smaller()) yield calls.with(index, { ...call, drawn });
}
