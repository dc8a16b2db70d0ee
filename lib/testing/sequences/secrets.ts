import { partsOf } from '../../description/descent.js';
import type { Description } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { holdsSecret } from '../../description/walk.js';
import type { Operation } from '../../engine/setup/target.js';
import { quoted } from '../../errors/names.js';
import { resultFieldOf } from '../../pipeline/settings.js';
import { streamIn } from '../../support/streams.js';
import { isEdgeText } from '../generate/edges.js';
import type { Answer } from '../send/client.js';
import type { Slot } from './slots.js';

/** A shorter text, or one with fewer different characters, could be in a reply by chance. */
const SHORTEST_IN_TEXT = 8;
const FEWEST_CHARACTERS = 4;

/** The secrets that one run has sent. */
export class Secrets {
  private readonly sent = new Map<string, Slot>();
  /** In lower case: all other text that was sent, and all that came back. */
  private readonly open: string[] = [];

  /** Says which secret an answer shows, and where. */
  leakIn(
    operation: Operation,
    slots: readonly Slot[],
    { trial, page }: Answer,
  ): string | undefined {
    for (const slot of slots) if (!slot.isSecret || isWord(slot)) this.reveal(String(slot.value));
    for (const slot of slots) if (this.isTelling(slot)) this.sent.set(String(slot.value), slot);

    const places = [trial, page].flatMap((reply) =>
      reply ? [['its body', reply.text], ...headersOf(reply.headers)] : [],
    );
    const returns = resultFieldOf(operation.spec);
    for (const [secret, { key, field }] of this.sent) {
      // A page may well repeat its own address.
      if (shows(trial.requestLine ?? '', secret)) continue;
      // A session's cookie is set again to renew it.
      const own =
        field.sources?.some(({ source }) => source === 'cookie') && headerNamed('set-cookie');
      const [place] = places.find(([name, text = '']) => name !== own && shows(text, secret)) ?? [];
      if (place === undefined || (returns && holds(returns, trial.result, secret))) continue;
      return `the secret "${key}" in ${place}`;
    }
    // A token that the server has issued is no secret from it, unless `returns` says so.
    if (!returns || !holdsSecret(returns)) {
      for (const [, text = ''] of places) this.open.push(text.toLowerCase());
    }
    return undefined;
  }

  private reveal(text: string): void {
    const lower = text.toLowerCase();
    this.open.push(lower);
    for (const secret of this.sent.keys()) {
      if (lower.includes(secret.toLowerCase())) this.sent.delete(secret);
    }
  }

  /** Whether it is a secret, and a reply could have its text for no other reason. */
  private isTelling({ isSecret, value, field: { shape } }: Slot): boolean {
    if (!isSecret || (shape.kind !== 'text' && shape.kind !== 'string')) return false;
    const lower = String(value).toLowerCase();
    // A mask may show the end of a long secret, and so all of a short one.
    const isMasked =
      lower.length < SHORTEST_IN_TEXT && shape.max >= SHORTEST_IN_TEXT && !shape.pattern;
    const isOpen = this.open.some((text) => text.includes(lower));
    return new Set(lower).size >= FEWEST_CHARACTERS && !isMasked && !isOpen;
  }
}

/** Such as "constructor", or "password" for a password. A page may have it anyway. */
function isWord({ value, key }: Slot): boolean {
  return isEdgeText(String(value)) || key.toLowerCase().includes(String(value).toLowerCase());
}

const headerNamed = (name: string): string => `the header ${quoted(name)}`;

function headersOf(headers: Answer['trial']['headers']): string[][] {
  return Object.entries(headers).map(([name, value]) => [headerNamed(name), String(value)]);
}

function shows(text: string, secret: string): boolean {
  const asJson = JSON.stringify(secret);
  if (secret.length < SHORTEST_IN_TEXT) return text === secret || text.includes(`:${asJson}`);
  return [secret, asJson.slice(1, -1), encodeURIComponent(secret)].some((spelled) =>
    text.includes(spelled),
  );
}

/** Whether a secret member of a result has this text. The items of a stream are gone by now. */
function holds(field: Description, value: unknown, secret: string, isSecret = false): boolean {
  if (!isSecret && !holdsSecret(field)) return false;
  const isInside = isSecret || field.secret;
  if (streamIn(value) || (isInside && field.shape.kind === 'anyJson')) return true;
  if (field.shape.kind === 'anyOf') {
    return childrenOf(field.shape).some((branch) => holds(branch, value, secret, isInside));
  }
  if (typeof value === 'string') return isInside && value.includes(secret);
  return partsOf(field, value).some((part) => holds(part.field, part.value, secret, isInside));
}
