import { isList } from '../../support/plain.js';
import { identifies, labelOf, sharesKind, type Label } from './labels.js';
import { thingsIn } from './replies.js';
import { addressOf } from './routes.js';
import { linkAt, sentAt, type Done, type Source } from './run.js';
import { inTypeOf, isScalar, valueAt, type Scalar, type Slot } from './slots.js';

/** A value that was accepted or returned. */
export interface Known {
  readonly value: Scalar;
  readonly label: Label;
  /** Where it was first seen, which for an id is the call that made its thing. */
  readonly source: Source;
  readonly isSecret: boolean;
  /** Those that were sent with it, or were in one object of a reply. */
  readonly beside: Set<Known>;
  /** How many calls had been made when it was last seen. */
  seenAt: number;
  isDeleted: boolean;
}

/**
 * How well a value suits a slot, from best to worst: it names the wanted kind of thing; it is that
 * member of another such thing; it has the same name; it names some thing; or it is just accepted.
 */
export type Match = 'kind' | 'sibling' | 'name' | 'id' | 'type';

export function matchOf({ wanted, own, refers }: Slot, { label }: Known): Match {
  const hasKey = wanted.key === undefined ? identifies(label.key) : wanted.key === label.key;
  if (hasKey && sharesKind(wanted, label) && (refers || wanted.key === undefined)) return 'kind';
  if (label.name === wanted.name && label.key !== 'id') {
    return sharesKind(own, label) ? 'sibling' : 'name';
  }
  return refers && identifies(label.key) ? 'id' : 'type';
}

const MOST_KNOWN = 1000;

/** The values of one run. */
export class Pool {
  readonly values: Known[] = [];
  calls = 0;

  add(done: Done): void {
    this.calls++;
    if (!done.ok) return;
    const { kinds, method, last } = addressOf(done.call.subject.operation);
    const sent = done.slots.map((slot) => {
      const label = slot.refers ? { ...slot.wanted, key: slot.wanted.key ?? 'id' } : slot.own;
      const link = linkAt(done.call, slot.path);
      const known = link?.refers
        ? this.values.find(({ source }) => source === link.from)
        : undefined;
      return known ?? this.intern(slot.value, label, sentAt(done, slot.path), slot.isSecret);
    });
    this.join(sent, sent);
    if (method === 'DELETE' && last !== undefined && sent[0]) sent[0].isDeleted = true;

    const from = (...path: string[]): Source => ({ call: done.call.id, path });
    const references = sent.filter((_, index) => done.slots[index]?.refers);
    const things = [
      ...thingsIn(done.body, kinds, ['body']),
      ...thingsIn(done.location?.parameters, kinds, ['location', 'parameters']),
      ...thingsIn(done.cookies, kinds, ['cookies']),
    ];
    for (const { members, path, kinds: owners } of things) {
      const nameOf = (key: string): string =>
        isList(valueAt(done, path)) ? (path.at(-1) ?? '') : key;
      const own = Array.from(members, ([key, value]) =>
        this.intern(value, labelOf(nameOf(key), owners), from(...path, key)),
      );
      this.join(own, [...own, ...(method === 'GET' ? references : sent)]);
    }
    if (isScalar(done.body)) {
      this.join([this.intern(done.body, labelOf('id', kinds), from('body'))], sent);
    }
  }

  /** The thing that a value in this slot names, if the pool has it. */
  thingNamed(slot: Slot, value: Scalar): Known | undefined {
    if (!slot.refers) return undefined;
    return this.values.find(
      (known) => inTypeOf(value, known.value) === value && matchOf(slot, known) === 'kind',
    );
  }

  private intern(value: Scalar, label: Label, source: Source, isSecret = false): Known {
    const earlier = this.values.find(
      (known) =>
        known.value === value && known.label.key === label.key && sharesKind(known.label, label),
    );
    if (earlier) return earlier;
    const known = {
      value,
      label,
      source,
      isSecret,
      beside: new Set<Known>(),
      seenAt: 0,
      isDeleted: false,
    };
    if (this.values.length < MOST_KNOWN) this.values.push(known);
    return known;
  }

  private join(some: readonly Known[], others: readonly Known[]): void {
    for (const one of some) {
      one.seenAt = this.calls;
      for (const other of others) {
        one.beside.add(other);
        other.beside.add(one);
      }
    }
  }
}
