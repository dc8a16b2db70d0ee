/** A class that extends this one puts its private fields on the object that it is given. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- its constructor is its whole job
class Existing {
  constructor(object: object) {
    return object;
  }
}

export interface PrivateSlot<Value> {
  /** For an object that has none yet. */
  attach<Holder extends object>(holder: Holder, value: Value): Holder;
  of(holder: object): Value | undefined;
}

/**
 * Keeps a value with a plain object, where no copy, comparison or log sees it. A WeakMap or a
 * property that is not enumerable would cost ten times as much.
 */
export function privateSlot<Value>(): PrivateSlot<Value> {
  class Slot extends Existing {
    #value: Value | undefined;

    static readonly access: PrivateSlot<Value> = {
      attach(holder, value) {
        new Slot(holder).#value = value;
        return holder;
      },
      of: (holder) => (#value in holder ? holder.#value : undefined),
    };
  }
  return Slot.access;
}
