import { isPlainObject, type PlainObject } from '../../support/plain.js';
import { Unspellable, type Format } from '../encode/spelling.js';
import type { Answer, Client, Sender, World } from '../send/client.js';
import type { Subject } from '../send/subject.js';
import type { Drawn } from './dice.js';
import { repliedIn, type Replied } from './replies.js';
import { addressOf, isRead } from './routes.js';
import { Secrets } from './secrets.js';
import { inTypeOf, isScalar, samePath, slotsIn, valueAt, withValueAt } from './slots.js';
import type { Path, Scalar, Slot } from './slots.js';

export const CHECKS = ['deleted', 'named', 'secret'] as const;
export type Check = (typeof CHECKS)[number];

/** A value of an earlier call. Its path starts with `sent`, or with a member of `Replied`. */
export interface Source {
  readonly call: symbol;
  readonly path: Path;
}

export const sameSource = (one: Source, other: Source): boolean =>
  one.call === other.call && samePath(one.path, other.path);

/** Puts an earlier value into a call. Ids differ between runs, so a replay follows the link anew. */
export interface Link {
  readonly at: Path;
  readonly from: Source;
  /** For a replay in which the source is gone. */
  readonly value: Scalar;
  /** Whether it is sent in upper case, which a check for duplicates may miss. */
  readonly isShouted?: boolean;
  /** Whether it names a thing, and is not just the same text or number again. */
  readonly refers?: boolean;
}

export const linkAt = ({ links }: Pick<Call, 'links'>, path: Path): Link | undefined =>
  links.find(({ at }) => samePath(at, path));

/** What a test can assert of a reply: its value at a path, compared with an earlier one. */
export interface Claim {
  readonly path: Path;
  readonly must: 'equal' | 'notEqual';
  readonly earlier: Source;
}

export interface Finding {
  readonly message: string;
  readonly claim?: Claim;
}

/** What a call that checks an earlier one must show. */
export interface Expectation {
  readonly check: Check;
  readonly after: symbol;
  /** Says what is wrong, if anything is. */
  readonly judge: (done: Done, earlier: Done, run: Run) => Finding | undefined;
}

export interface Call {
  /** It stays the same while the call shrinks. */
  readonly id: symbol;
  readonly subject: Subject;
  readonly format: Format | undefined;
  readonly by: Sender;
  readonly drawn: Drawn<PlainObject>;
  readonly links: readonly Link[];
  readonly expects?: Expectation;
}

/** A call that has been made. */
export interface Done extends Replied {
  readonly call: Call;
  readonly sent: PlainObject;
  readonly slots: readonly Slot[];
  /** Undefined if the format cannot spell a value from an earlier call. */
  readonly answer: Answer | undefined;
  /** Whether it succeeded. A GET must also have found something. */
  readonly ok: boolean;
}

/** A sequence whose last call went wrong. */
export class Failure extends Error {
  readonly claim: Claim | undefined;

  constructor(
    readonly kind: Check | 'crash' | 'stranger',
    message: string,
    readonly history: readonly Done[],
    options?: ErrorOptions & { readonly claim?: Claim | undefined },
  ) {
    super(message, options);
    this.claim = options?.claim;
  }
}

export interface Rules {
  readonly client: Client;
  readonly isOn: (check: Check, subject: Subject) => boolean;
}

/** The calls on one set of fresh services. */
export class Run {
  readonly history: Done[] = [];
  private readonly secrets = new Secrets();

  private constructor(
    private readonly rules: Rules,
    readonly world: World,
  ) {}

  static async start(rules: Rules): Promise<Run> {
    return new Run(rules, await rules.client.newWorld());
  }

  /** Makes the calls on fresh services, as far as the first that fails. */
  static async replay(rules: Rules, calls: readonly Call[]): Promise<Run | Failure> {
    const run = await Run.start(rules);
    return await orFailure(async () => {
      for (const call of calls) await run.perform(call);
      return run;
    });
  }

  find(id: symbol): Done | undefined {
    return this.history.find(({ call }) => call.id === id);
  }

  /** Undefined unless that call has been made here, and has succeeded. */
  valueFrom({ call, path }: Source): Scalar | undefined {
    const done = this.find(call);
    const value = done?.ok ? valueAt(done, path) : undefined;
    return isScalar(value) ? value : undefined;
  }

  /** Whether all the links still lead to a value, which shrinking may have ended. */
  follows(links: readonly Link[]): boolean {
    return links.every(({ from }) => this.valueFrom(from) !== undefined);
  }

  /** Throws a Failure if the call goes wrong. */
  async perform(call: Call): Promise<Done> {
    const { operation } = call.subject;
    const sent = this.dataOf(call);
    const { format, by } = call;
    const answer = await this.rules.client
      .send(this.world, { operation, data: sent, format, by })
      .catch((error: unknown) => {
        if (!(error instanceof Unspellable)) throw error;
        return undefined;
      });
    const isEmpty = isRead(operation) && (answer?.trial.result ?? null) === null;
    const done: Done = {
      call,
      sent,
      slots: slotsIn(operation, sent),
      answer,
      ok: answer?.trial.succeeded === true && !isEmpty,
      ...repliedIn(answer?.trial, this.rules.client.internals.router),
    };
    this.history.push(done);
    this.judge(done);
    return done;
  }

  private dataOf({ drawn, links }: Call): PlainObject {
    let data: unknown = drawn.value;
    for (const { at, from, value, isShouted, refers } of links) {
      const generated = valueAt(data, at);
      if (!isScalar(generated)) continue;
      const found = this.valueFrom(from) ?? value;
      const sent = isShouted && typeof found === 'string' ? found.toUpperCase() : found;
      data = withValueAt(data, at, refers ? inTypeOf(generated, sent) : sent);
    }
    return isPlainObject(data) ? data : {};
  }

  private judge(done: Done): void {
    const { subject, expects, links } = done.call;
    const fault = done.answer?.fault;
    if (fault) throw new Failure('crash', `${nameOf(done)} failed`, this.history, fault);

    const leak = done.answer && this.secrets.leakIn(subject.operation, done.slots, done.answer);
    if (leak && this.rules.isOn('secret', subject)) {
      throw new Failure(
        'secret',
        `${nameOf(done)} gave back ${leak}${toSkip(done, 'secret')}`,
        this.history,
      );
    }

    const earlier = expects && this.find(expects.after);
    if (!earlier?.ok || !this.follows(links)) return;
    const wrong = expects?.judge(done, earlier, this);
    if (expects && wrong) {
      const message = wrong.message + toSkip(earlier, expects.check);
      throw new Failure(expects.check, message, this.history, { claim: wrong.claim });
    }
  }
}

function toSkip({ call }: Done, check: Check): string {
  return `. If that is meant, give { skip: ["${call.subject.operation.name}:${check}"] }`;
}

export async function orFailure<T>(work: () => Promise<T>): Promise<T | Failure> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export const isRemoval = ({ ok, call }: Done): boolean =>
  ok && addressOf(call.subject.operation).method === 'DELETE';

/** A 202 only promises that something will be done. */
export const isPromised = ({ answer }: Done): boolean => answer?.trial.status === 202;

export const nameOf = ({ call }: Pick<Done, 'call'>): string => `"${call.subject.operation.name}"`;

export const sentAt = ({ call }: Done, path: Path): Source => ({
  call: call.id,
  path: ['sent', ...path],
});

/** The same call once more, with whatever values the first has in a replay. */
export function repeatOf(done: Done): Call {
  const { subject, format, by, drawn } = done.call;
  const links = done.slots.map(({ path, value }) => {
    const link = linkAt(done.call, path);
    return link?.refers ? link : { at: path, from: sentAt(done, path), value };
  });
  return { id: Symbol(), subject, format, by, drawn, links };
}
