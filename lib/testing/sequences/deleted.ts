import { fixed } from './dice.js';
import type { Plan } from './filling.js';
import { nameOf, parametersOf, subjectsIn, type Read } from './reads.js';
import { addressOf, isRead } from './routes.js';
import type { Call, Done, Expectation, Run } from './run.js';
import { valueAt } from './slots.js';

// The check "deleted": what a DELETE removed can no longer be read.

export async function checkDeleted(
  done: Done,
  { references }: Plan,
  run: Run,
  reads: readonly Read[],
  perform: (call: Call) => Promise<Done>,
): Promise<void> {
  const { method, form, last = '' } = addressOf(done.call.subject.operation);
  const [slot] = done.slots;
  if (!done.ok || method !== 'DELETE' || slot === undefined || slot.key !== last) return;
  // A DELETE may succeed without doing anything, as for a thing that is not the caller's.
  const source = references.get(last)?.source;
  const maker = source && run.find(source.call)?.call.subject.operation;
  const collection = form.slice(0, -'/:'.length);
  const isMadeHere = maker && !isRead(maker) && [collection, form].includes(addressOf(maker).form);
  const isLookedUp = slot.field.steps.some(({ kind }) => kind === 'lookup');
  if (
    !isLookedUp &&
    !(
      maker &&
      !isRead(maker) &&
      (isMadeHere || slot.wanted.kinds.some((kind) => addressOf(maker).kinds.includes(kind)))
    )
  )
    return;

  const parameters = parametersOf(done);
  const readAt = (wanted: string, count: number): Read | undefined =>
    reads.find((read) => read.form === wanted && read.parameters.length === count);
  const gone = (isThere: (read: Done, removal: Done) => boolean): Expectation => ({
    check: 'deleted',
    after: done.call.id,
    judge: (read, removal) =>
      isThere(read, removal)
        ? `${nameOf(read)} still gives what ${nameOf(removal)} has removed`
        : undefined,
  });

  const item = readAt(form, parameters.length);
  if (item) {
    // A GET that answers for any name, as with a default, shows nothing.
    const call = item.call(parameters);
    const unused = {
      ...call.drawn.value,
      [item.parameters.at(-1) ?? '']: done.call.drawn.value[last],
    };
    const control = await perform({
      ...call,
      drawn: fixed(unused),
      links: call.links.slice(0, -1),
    });
    if (!control.ok) await perform({ ...item.call(parameters), expects: gone(({ ok }) => ok) });
  }

  const list = readAt(collection, parameters.length - 1);
  const member = item?.key ?? (isMadeHere ? source.path.at(-1) : undefined);
  if (list && member !== undefined) {
    const isListed = (read: Done, removal: Done): boolean =>
      subjectsIn(read).some(({ members }) => members.get(member) === valueAt(removal.sent, [last]));
    await perform({ ...list.call(parameters.slice(0, -1)), expects: gone(isListed) });
  }

  for (const read of reads.filter(
    (one) => one.form.startsWith(`${form}/`) && one.form.endsWith(':'),
  )) {
    const isInside = (earlier: Done): boolean =>
      earlier.ok &&
      earlier.call.by === 'user' &&
      earlier.call.subject === read.subject &&
      parameters.every(({ value }, index) => parametersOf(earlier)[index]?.value === value);
    const earlier = run.history.findLast(isInside);
    const inner = earlier && parametersOf(earlier).slice(parameters.length);
    if (inner)
      await perform({ ...read.call([...parameters, ...inner]), expects: gone(({ ok }) => ok) });
  }
}
