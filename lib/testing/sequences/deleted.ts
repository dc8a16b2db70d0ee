import { fixed } from './dice.js';
import { parametersOf, subjectsIn, type Perform, type Read } from './reads.js';
import { addressOf, isRead } from './routes.js';
import { isRemoval, nameOf, type Done, type Expectation, type Run } from './run.js';
import { samePath, valueAt, type Slot } from './slots.js';

/** The check "deleted": what a DELETE removed can no longer be read. */
export class DeletedCheck {
  private readonly form: string;
  private readonly collection: string;

  private constructor(
    private readonly done: Done,
    /** The last parameter of its path. */
    private readonly slot: Slot,
    private readonly run: Run,
    private readonly reads: readonly Read[],
    private readonly perform: Perform,
  ) {
    this.form = addressOf(done.call.subject.operation).form;
    this.collection = this.form.slice(0, -'/:'.length);
  }

  static async after(
    done: Done,
    run: Run,
    reads: readonly Read[],
    perform: Perform,
  ): Promise<void> {
    const { last } = addressOf(done.call.subject.operation);
    const slot = done.slots.find(({ key }) => key === last);
    if (!isRemoval(done) || slot === undefined) return;
    const check = new DeletedCheck(done, slot, run, reads, perform);
    // A DELETE may succeed and do nothing, as for a thing that is missing or is somebody else's.
    const isLookedUp = slot.field.steps.some(({ kind }) => kind === 'lookup');
    const member = check.memberMadeAs();
    if (!isLookedUp && member === undefined) return;
    await check.item();
    await check.list(member);
    await check.thingsInside();
  }

  /** If the same sender has made the thing: the member that named it there. */
  private memberMadeAs(): string | undefined {
    const { done, slot } = this;
    const source = done.call.links.find(({ at }) => samePath(at, slot.path))?.from;
    const made = source && this.run.find(source.call)?.call;
    const maker = made?.subject.operation;
    if (maker === undefined || isRead(maker) || made?.by !== done.call.by) return undefined;
    const isAlike = addressOf(maker).kinds.some((kind) => slot.wanted.kinds.includes(kind));
    return isAlike ? source?.path.at(-1) : undefined;
  }

  private async item(): Promise<void> {
    const { done, slot, perform } = this;
    const read = this.reads.find(({ form }) => form === this.form);
    const call = read?.call(done.call, parametersOf(done));
    if (read === undefined || call === undefined) return;
    // A GET that answers for any name, as with a default, shows nothing.
    const otherName = valueAt(done.call.drawn.value, slot.path);
    const drawn = fixed({ ...call.drawn.value, [read.parameters.at(-1) ?? '']: otherName });
    const control = await perform({ ...call, id: Symbol(), drawn, links: call.links.slice(0, -1) });
    if (!control.ok) await perform({ ...call, expects: this.gone(({ ok }) => ok) });
  }

  private async list(madeAs: string | undefined): Promise<void> {
    const { done, slot, reads } = this;
    const read = reads.find(({ form }) => form === this.collection);
    const call = read?.call(done.call, parametersOf(done).slice(0, -1));
    const key = reads.find(({ form }) => form === this.form)?.key ?? madeAs;
    if (call === undefined || key === undefined) return;
    const isListed = (list: Done, removal: Done): boolean =>
      subjectsIn(list).some(
        ({ members, isItem }) =>
          isItem &&
          (members.get(slot.key) ?? members.get(key)) === valueAt(removal.sent, slot.path),
      );
    await this.perform({ ...call, expects: this.gone(isListed) });
  }

  /** Those that have been read under the path of what is now gone. */
  private async thingsInside(): Promise<void> {
    const outer = parametersOf(this.done);
    const isUnder = (earlier: Done): boolean =>
      outer.every(({ value }, index) => parametersOf(earlier)[index]?.value === value);
    for (const read of this.reads) {
      if (!read.isOfItem || !read.form.startsWith(`${this.form}/`)) continue;
      const earlier = this.run.history.findLast(
        (one) => one.ok && one.call.subject === read.subject && isUnder(one),
      );
      const call =
        earlier &&
        read.call(this.done.call, [...outer, ...parametersOf(earlier).slice(outer.length)]);
      if (call) await this.perform({ ...call, expects: this.gone(({ ok }) => ok) });
    }
  }

  private gone(isThere: (read: Done, removal: Done) => boolean): Expectation {
    const judge = (read: Done, removal: Done): string | undefined =>
      isThere(read, removal)
        ? `${nameOf(read)} still gives what ${nameOf(removal)} has removed`
        : undefined;
    return { check: 'deleted', after: this.done.call.id, judge };
  }
}
