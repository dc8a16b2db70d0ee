import { fixed, type Dice } from './dice.js';
import { freshCall } from './planner.js';
import { parametersOf, mainThings, type Perform, type Read } from './reads.js';
import { addressOf, isRead } from './routes.js';
import type { Thing } from './replies.js';
import {
  isPromised,
  isRemoval,
  linkAt,
  nameOf,
  sentAt,
  type Claim,
  type Done,
  type Expectation,
  type Run,
} from './run.js';
import { valueAt, type Slot } from './slots.js';

/** Whether a reply still has the thing. For an item of a list, it says where. */
type IsThere = (read: Done, removal: Done, run: Run) => boolean | Claim;

/** The check "deleted": what a DELETE removed can no longer be read. */
export class DeletedCheck {
  private readonly pattern: string;
  private readonly collection: string;

  private constructor(
    private readonly done: Done,
    /** The last parameter of its path. */
    private readonly slot: Slot,
    /** The write that made the thing. */
    private readonly maker: Done,
    private readonly run: Run,
    private readonly reads: readonly Read[],
    private readonly perform: Perform,
  ) {
    this.pattern = addressOf(done.call.subject.operation).pattern;
    this.collection = this.pattern.slice(0, -'/:'.length);
  }

  static async after(
    done: Done,
    run: Run,
    reads: readonly Read[],
    perform: Perform,
    dice: Dice,
  ): Promise<void> {
    const { last } = addressOf(done.call.subject.operation);
    const slot = done.slots.find(({ key }) => key === last);
    const source = slot && linkAt(done.call, slot.path)?.from;
    const maker = source && run.find(source.call);
    if (!isRemoval(done) || isPromised(done) || !slot || !source || !maker) return;
    // A DELETE may succeed and do nothing, as for a thing that is missing or is somebody else's.
    const { by, subject } = maker.call;
    const isAlike = addressOf(subject.operation).kinds.some((kind) =>
      slot.wanted.kinds.includes(kind),
    );
    if (by !== done.call.by || isRead(subject.operation) || !isAlike) return;
    const check = new DeletedCheck(done, slot, maker, run, reads, perform);
    await check.item(dice);
    await check.list(source.path.at(-1));
    await check.thingsInside();
  }

  /** Whether a thing has a text that the maker was sent, apart from its name. */
  private hasMakersText({ members }: Thing, run: Run): boolean {
    const { slots = [] } = run.find(this.maker.call.id) ?? {};
    return slots.some(
      ({ path, value, refers, field }) =>
        !refers &&
        field.shape.kind === 'text' &&
        value !== '' &&
        members.get(path.at(-1) ?? '') === value,
    );
  }

  private async item(dice: Dice): Promise<void> {
    const { done, slot, perform } = this;
    const read = this.reads.find(({ pattern }) => pattern === this.pattern);
    const call = read?.call(done.call, parametersOf(done));
    if (read === undefined || call === undefined) return;
    // A GET that answers for any name, as with a default, shows nothing.
    const names = Array.from({ length: 3 }, () =>
      valueAt(freshCall(done.call.subject, dice).drawn.value, slot.path),
    );
    const otherName = names.find((name) => name !== slot.value);
    if (otherName === undefined) return;
    const drawn = fixed({ ...call.drawn.value, [read.parameters.at(-1) ?? '']: otherName });
    const control = await perform({ ...call, id: Symbol(), drawn, links: call.links.slice(0, -1) });
    // Anything but a POST may only have overridden a default, which is now back.
    const isOverride = addressOf(this.maker.call.subject.operation).method !== 'POST';
    const isThere: IsThere = (got, _removal, run) =>
      got.ok && (!isOverride || mainThings(got).some((thing) => this.hasMakersText(thing, run)));
    if (!control.ok) await perform({ ...call, expects: this.gone(isThere) });
  }

  private async list(madeAs: string | undefined): Promise<void> {
    const { done, slot, reads } = this;
    const read = reads.find(({ pattern }) => pattern === this.collection);
    const call = read?.call(done.call, parametersOf(done).slice(0, -1));
    const key = reads.find(({ pattern }) => pattern === this.pattern)?.key ?? madeAs;
    if (call === undefined || key === undefined) return;
    const keyOf = ({ members }: Thing): string => (members.has(slot.key) ? slot.key : key);
    const isListed: IsThere = (list, removal, run) => {
      const item = mainThings(list).find((thing) => {
        const name = thing.members.get(keyOf(thing));
        // A small number may be the id of something else in the list.
        const isSure = typeof name === 'string' || this.hasMakersText(thing, run);
        return thing.isItem && isSure && name === valueAt(removal.sent, slot.path);
      });
      const earlier = sentAt(removal, slot.path);
      return item ? { path: [...item.path, keyOf(item)], must: 'notEqual', earlier } : false;
    };
    await this.perform({ ...call, expects: this.gone(isListed) });
  }

  /** Those that have been read under the path of what is now gone. */
  private async thingsInside(): Promise<void> {
    const outer = parametersOf(this.done);
    const isUnder = (earlier: Done): boolean =>
      outer.every(({ value }, index) => parametersOf(earlier)[index]?.value === value);
    for (const read of this.reads) {
      if (!read.isOfItem || !read.pattern.startsWith(`${this.pattern}/`)) continue;
      const earlier = this.run.history.findLast(
        (one) => one.ok && one.call.subject === read.subject && isUnder(one),
      );
      const call =
        earlier &&
        read.call(this.done.call, [...outer, ...parametersOf(earlier).slice(outer.length)]);
      if (call) await this.perform({ ...call, expects: this.gone(({ ok }) => ok) });
    }
  }

  private gone(isThere: IsThere): Expectation {
    const judge: Expectation['judge'] = (read, removal, run) => {
      const claim = isThere(read, removal, run);
      if (claim === false) return undefined;
      const message = `${nameOf(read)} still gives what ${nameOf(removal)} has removed`;
      return claim === true ? { message } : { message, claim };
    };
    return { check: 'deleted', after: this.done.call.id, judge };
  }
}
