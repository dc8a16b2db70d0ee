import { isServerOnly } from '../acceptance.js';
import type { Subject } from '../send/subject.js';
import { fixed } from './dice.js';
import { labelOf } from './labels.js';
import { thingsIn, type Thing } from './replies.js';
import { addressOf } from './routes.js';
import { sentAt, type Call, type Done, type Link } from './run.js';
import { valueAt } from './slots.js';

/** The things in a JSON reply that it is itself about. */
export function subjectsIn(done: Done): Thing[] {
  if (!done.ok || !done.isJson) return [];
  const things = thingsIn(done.body, [], ['body']);
  return things.filter((thing) => !thing.isDetail && thing.members.size > 0);
}

/** A GET that needs nothing but the parameters of its path. */
export class Read {
  readonly form: string;
  readonly parameters: readonly string[];
  /** The keys that its replies have had. */
  readonly keys = new Set<string>();
  /** By member of its replies: how often that equalled the last parameter. */
  private readonly echoes = new Map<string, number>();

  constructor(readonly subject: Subject) {
    const { form, parameters } = addressOf(subject.operation);
    this.form = form;
    this.parameters = [...parameters.keys()];
  }

  static fits({ operation, cases }: Subject): boolean {
    const { method, parameters } = addressOf(operation);
    const { members, names } = operation.plan.shape;
    return (
      method === 'GET' &&
      cases[0]?.format !== undefined &&
      [...parameters.keys()].every((name) => names.includes(name)) &&
      members.every(
        ({ name, required }) =>
          parameters.has(name) || !required || isServerOnly(operation.plan, name),
      )
    );
  }

  /** The member of a thing that its last parameter takes, once its replies have shown that. */
  get key(): string | undefined {
    const [[best, most] = [], [, next = 0] = []] = [...this.echoes].toSorted((a, b) => b[1] - a[1]);
    const own = labelOf(this.parameters.at(-1) ?? '', []);
    const byName = [own.name, own.key]
      .map((name) =>
        [...this.echoes].find(([key, count]) => count === most && labelOf(key, []).name === name),
      )
      .find(Boolean);
    return byName?.[0] ?? ((most ?? 0) >= next + 3 ? best : undefined);
  }

  learn(done: Done): void {
    const [thing] = subjectsIn(done).filter(({ path }) => path.length <= 2);
    const sent = valueAt(done.sent, this.parameters.slice(-1));
    for (const key of thing?.keys ?? []) this.keys.add(key);
    for (const [key, value] of thing?.members ?? []) {
      if (value === sent) this.echoes.set(key, (this.echoes.get(key) ?? 0) + 1);
    }
  }

  /** `links` are for its parameters, in order. */
  call(links: readonly Omit<Link, 'at'>[]): Call {
    const placed = links.map((link, index) => ({
      ...link,
      at: this.parameters.slice(index, index + 1),
    }));
    const data = Object.fromEntries(placed.map(({ at, value }) => [at.join(), value]));
    const { subject } = this;
    return { id: Symbol(), subject, format: 'form', by: 'user', drawn: fixed(data), links: placed };
  }
}

/** What a call sent for the parameters of its own path, in order. */
export function parametersOf(done: Done): Omit<Link, 'at'>[] {
  return [...addressOf(done.call.subject.operation).parameters.keys()].flatMap((name) => {
    const slot = done.slots.find(({ key }) => key === name);
    return slot ? { from: sentAt(done, slot.path), value: slot.value } : [];
  });
}

export const nameOf = ({ call }: Done): string => `"${call.subject.operation.name}"`;
