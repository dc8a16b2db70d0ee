import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Plan } from '../../binding/plan.js';
import type { Description } from '../../description/description.js';
import { typeByExtension } from '../../description/formats/file-types.js';
import { isFlag } from '../../description/kinds.js';
import { hasOwnCommas, holdsSecret } from '../../description/walk.js';
import { quoted } from '../../errors/names.js';
import { requestErrors } from '../../errors/request-errors.js';
import { closestName } from '../../errors/suggest.js';
import { UNKNOWN_TYPE, remember } from '../../parsers/files.js';
import { readDottedName, type BracketName } from '../../parsers/form/bracket-name.js';
import { Nest } from '../../parsers/form/nest.js';
import { PLAIN_FORM, isWellFormedName } from '../../parsers/form/syntax.js';
import type { PlainObject } from '../../support/plain.js';
import { follow, kebabCase, memberNamed, optionsOf, positionalsOf } from './fields.js';

/** The command line cannot be matched to the endpoint's fields. */
export class UsageError extends Error {}

interface Option {
  readonly name: BracketName;
  readonly field: Description | undefined;
}

export interface Words {
  readonly options: readonly (readonly [Option, string])[];
  readonly positionals: readonly string[];
  /** Whether a "-" of its own asks for standard input. */
  readonly readsInput: boolean;
}

const IF_A_VALUE = 'If it is a value, put "--" before it.';

export function sortWords(plan: Plan, argv: readonly string[]): Words {
  const rest = [...argv];
  const options: [Option, string][] = [];
  const positionals: string[] = [];
  let readsInput = false;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') positionals.push(...rest.splice(0));
    else if (word.startsWith('--')) options.push(readOption(plan, word.slice(2), rest));
    else if (word === '-') readsInput = true;
    else if (/^-[a-z]/i.test(word)) throw shortOption(plan, word);
    else positionals.push(word);
  }
  // A form's checkbox would take "--force --no-force" for true.
  const flags = options.flatMap(([{ field, name }]) =>
    field && isFlag(field) ? [...name.parents, name.key].join('.') : [],
  );
  const repeated = flags.find((name, index) => flags.indexOf(name) < index);
  if (repeated !== undefined) throw new UsageError(`${quoted(repeated)} is given more than once`);
  return { options, positionals, readsInput };
}

/** A longer word may be a secret, so it is repeated only if it starts the name of an option. */
function shortOption(plan: Plan, word: string): UsageError {
  const [spelled = ''] = word.split('=');
  const names = optionsOf(plan).map(({ name }) => kebabCase(name));
  const meant = names.find((name) => name.startsWith(spelled.slice(1)));
  const example = meant !== undefined || word.length === 2 ? ` such as ${quoted(spelled)}` : '';
  const hint = meant === undefined ? IF_A_VALUE : `Did you mean --${meant}?`;
  return new UsageError(`There are no short options${example}. ${hint}`);
}

/** An unknown option may be a secret that was meant as an argument, and its issue would repeat it. */
function assertNoStraySecret(plan: Plan, spelled: string): void {
  if (!positionalsOf(plan).some(({ field }) => holdsSecret(field))) return;
  const members = optionsOf(plan);
  const [key = ''] = spelled.split(/[.[]/);
  const isKnown = [spelled, key, key.replace(/^no-/, '')].some(
    (name) => memberNamed(members, name) !== undefined || plan.shape.allows(name),
  );
  if (isKnown || (plan.shape.unknown === 'ignore' && isWellFormedName(spelled, true))) return;
  const near = closestName(
    key,
    members.map(({ name }) => kebabCase(name)),
  );
  const hint = near === undefined ? IF_A_VALUE : `Did you mean --${near}?`;
  throw new UsageError(`One of the options is unknown. ${hint}`);
}

/**
 * Turns arguments into a textual tree keyed by field name. `taken` came from standard input. With
 * `wanted`, the arguments for other fields are left out.
 */
export function readArguments(
  plan: Plan,
  { options, positionals }: Words,
  taken: readonly string[],
  wanted?: readonly string[],
): PlainObject {
  const nest = new Nest(plan.limits.depth, PLAIN_FORM);
  const values = nest.root;
  const add = ({ name, field }: Option, text: string): void => {
    if (wanted?.includes(name.parents[0] ?? name.key) === false) return;
    for (const value of valuesFrom(text, field, plan)) nest.add(name, value);
  };
  for (const [option, text] of options) add(option, text);
  const open = positionalsOf(plan).filter(
    ({ name }) => !Object.hasOwn(values, name) && !taken.includes(name),
  );
  const last = open.at(-1);
  const takesRest = last && last.field.shape.kind === 'list' ? last : undefined;
  positionals.forEach((text, index) => {
    const member = open[index] ?? takesRest;
    if (!member) {
      throw new UsageError(
        `Too many arguments: ${open.length} expected, ${positionals.length} given`,
      );
    }
    add({ name: flatName(member.name), field: member.field }, text);
  });
  const twice = taken.find((name) => Object.hasOwn(values, name));
  if (twice !== undefined) {
    throw new UsageError(`${quoted(twice)} is given both as an option and on standard input`);
  }
  return values;
}

/** Takes the option's value from `rest` if it needs one. */
function readOption(plan: Plan, word: string, rest: string[]): [Option, string] {
  const [spelled = '', ...afterEquals] = word.split('=');
  assertNoStraySecret(plan, spelled);
  const option = optionNamed(plan, spelled);
  if (afterEquals.length > 0) return [option, afterEquals.join('=')];
  if (option.field && isFlag(option.field)) {
    return [option, /^(?:true|false)$/.test(rest[0] ?? '') ? (rest.shift() ?? '') : 'true'];
  }
  const negated =
    option.field || !/^no-./.test(spelled) ? undefined : optionNamed(plan, spelled.slice(3));
  if (negated?.field && isFlag(negated.field)) return [negated, 'false'];
  const value = rest[0]?.startsWith('--') ? undefined : rest.shift();
  if (value === undefined && option.field) {
    throw new UsageError(`${quoted(`--${spelled}`)} needs a value`);
  }
  return [option, value ?? ''];
}

function flatName(key: string): BracketName {
  return { spelled: key, parents: [], key, appends: false, depth: 1 };
}

function optionNamed(plan: Plan, spelled: string): Option {
  const members = optionsOf(plan);
  const whole = memberNamed(members, spelled);
  if (whole) return { name: flatName(whole.name), field: whole.field };
  const name = readDottedName(spelled);
  const { keys, field } = follow(members, [...name.parents, name.key]);
  return { name: { ...name, parents: keys.slice(0, -1), key: keys.at(-1) ?? name.key }, field };
}

function valuesFrom(text: string, field: Description | undefined, plan: Plan): unknown[] {
  const shape = field?.shape;
  if (shape?.kind === 'file') return [fileAt(text, plan.limits.multipartBytes)];
  if (shape?.kind !== 'list' || shape.separator !== undefined) return [text];
  const pieces = hasOwnCommas(shape.item)
    ? [text]
    : text.split(/(?<!\\),/).map((piece) => piece.replaceAll('\\,', ','));
  return pieces.flatMap((piece) => valuesFrom(piece, shape.item, plan));
}

function fileAt(path: string, limit: number): File {
  let bytes: Uint8Array | undefined;
  try {
    if (statSync(path).size <= limit) bytes = readFileSync(path);
  } catch (cause) {
    throw new UsageError(`The file ${quoted(path)} cannot be read`, { cause });
  }
  if (bytes === undefined) throw requestErrors.limit('multipartBytes', limit);
  const type = typeByExtension(path) ?? UNKNOWN_TYPE;
  return remember(new File([bytes], basename(path), { type }), [bytes]);
}
