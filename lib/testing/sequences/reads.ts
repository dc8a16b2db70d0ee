import { fieldUnder } from '../../description/descent.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { accepts, isServerOnly } from '../acceptance.js';
import type { Subject } from '../send/subject.js';
import { fixed } from './dice.js';
import { kindsIn, labelOf } from './labels.js';
import { thingsIn, type Thing } from './replies.js';
import { addressOf } from './routes.js';
import { sentAt, type Call, type Done, type Link } from './run.js';
import { inTypeOf, valueAt, type Scalar } from './slots.js';

export type Perform = (call: Call) => Promise<Done>;

/** The things in a JSON reply that it is itself about, and not those that it gives beside them. */
export function mainThings(done: Done): Thing[] {
  if (!done.ok || !done.isJson) return [];
  const { kinds } = addressOf(done.call.subject.operation);
  const parts = Object.entries(isPlainObject(done.body) ? done.body : {}).filter(
    ([, part]) => isList(part) || isPlainObject(part),
  );
  const [main] =
    parts.find(([key]) => kindsIn(key).some((kind) => kinds.includes(kind))) ??
    parts.find(([, part]) => isList(part)) ??
    parts[0] ??
    [];
  return thingsIn(done.body, [], ['body']).filter(
    ({ path: [, part = main], isDetail, members }) =>
      !isDetail && members.size > 0 && (main === undefined || part === main),
  );
}

/** The one thing that a reply is about, if it is not a list. */
export const onlyThing = (done: Done): Thing | undefined =>
  mainThings(done).findLast(({ isItem, path }) => !isItem && path.length <= 2);

/** By how many replies one member must have outdone the others. An `id` of 1 equals much. */
const LEAD = 4;

/** A GET that needs nothing but the parameters of its path. */
export class Read {
  readonly pattern: string;
  readonly parameters: readonly string[];
  /** Whether its path ends in a parameter. */
  readonly isOfItem: boolean;
  /** The keys that its replies have had. */
  readonly keys = new Set<string>();
  /** By member of its replies: how often that equalled the last parameter. */
  private readonly echoes = new Map<string, number>();

  constructor(readonly subject: Subject) {
    const { pattern, parameters, last } = addressOf(subject.operation);
    this.isOfItem = last !== undefined;
    this.pattern = pattern;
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
    const most = Math.max(...this.echoes.values());
    const likely = [...this.echoes].filter(([, count]) => count > most - LEAD).map(([key]) => key);
    if (likely.length === 1 && most >= LEAD) return likely[0];
    const { name, key } = labelOf(this.parameters.at(-1) ?? '', []);
    const named = (wanted?: string): string | undefined =>
      likely.find((one) => labelOf(one, []).name === wanted);
    return named(name) ?? named(key);
  }

  learn(done: Done): void {
    const thing = onlyThing(done);
    const sent = valueAt(done.sent, this.parameters.slice(-1));
    for (const key of thing?.keys ?? []) this.keys.add(key);
    for (const [key, value] of thing?.members ?? []) {
      if (String(value) === String(sent)) this.echoes.set(key, (this.echoes.get(key) ?? 0) + 1);
    }
  }

  /** A GET by the sender of that call, with links for its parameters. Undefined if some are lacking. */
  call({ by }: Call, links: readonly Omit<Link, 'at'>[]): Call | undefined {
    if (links.length !== this.parameters.length) return undefined;
    const placed = links.map((link, index) => ({
      ...link,
      at: this.parameters.slice(index, index + 1),
      value: this.inOwnType(this.parameters[index] ?? '', link.value),
      refers: true,
    }));
    const data = Object.fromEntries(placed.map(({ at, value }) => [at.join(), value]));
    const { subject } = this;
    return { id: Symbol(), subject, format: 'form', by, drawn: fixed(data), links: placed };
  }

  /** A `Location` has only text, and a reply may have a number where the parameter is text. */
  private inOwnType(parameter: string, value: Scalar): Scalar {
    const field = fieldUnder(this.subject.operation.plan.shape, parameter);
    const other = inTypeOf(typeof value === 'string' ? 0 : '', value);
    return field && !accepts(field, value) && accepts(field, other) ? other : value;
  }
}

/** What a call sent for the parameters of its own path, in order. */
export function parametersOf(done: Done): Omit<Link, 'at'>[] {
  return [...addressOf(done.call.subject.operation).parameters.keys()].flatMap((name) => {
    const slot = done.slots.find(({ key }) => key === name);
    return slot ? { from: sentAt(done, slot.path), value: slot.value } : [];
  });
}
