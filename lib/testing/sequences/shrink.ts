import type { Call, Failure } from './run.js';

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
    for (const { id } of callsOf(best).slice(0, -1).toReversed()) {
      await improves(without(callsOf(best), id));
    }
    for (const { id } of callsOf(best).toReversed()) {
      while (await improves(withSmaller(callsOf(best), id)));
    }
  }
  return best;
}

/** Later calls that use its values may do as well with those of an earlier call of its endpoint. */
function without(calls: readonly Call[], id: symbol): (readonly Call[])[] {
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
  return isUsed ? [...alike.map(relinked), rest] : [rest];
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
