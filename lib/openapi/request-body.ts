import { mustBeSent, type Description, type Member } from '../description/description.js';
import { alternativesOf, fieldsWithin, holdsFile, localeOf } from '../description/walk.js';
import { placeOf } from '../description/xml.js';
import { isUpload } from '../json-schema/members.js';
import type { Schema } from '../json-schema/scalars.js';
import { UNKNOWN_TYPE } from '../parsers/files.js';
import { abilitiesOf, formSyntaxOf, type Parser } from '../parsers/parser.js';
import { carriedBy, membersWithin, survivesAsText, type Carried } from './carried.js';
import { bodySchema, formContent, inputsOf, isPlainForm } from './forms.js';
import type { OperationContext } from './parameters.js';
import { binarySchema, withXml } from './schema-writer.js';

interface Offer {
  readonly type: string;
  readonly content: () => Schema;
  /** Whether OpenAPI can say all that a client needs to write it in the usual way. */
  readonly isPlain: boolean;
  readonly carriesFiles?: boolean;
}

export function requestBody(about: OperationContext, onlyOne: boolean): Schema | undefined {
  const members = carriedBy(about.plan, ['body', 'document']);
  if (members.length === 0) return undefined;
  const named = members.filter(({ source, field }) => source !== 'document' || !isUpload(field));
  const needsMultipart = members.some(needsUpload);
  const offers = about.parsers.flatMap((parser): Offer[] =>
    parser.mediaTypes
      .filter(
        (type) =>
          abilitiesOf(parser).givesFile ||
          (!type.includes('*') && (isMultipart(type) || !needsMultipart)),
      )
      .map((type) => offerOf(about, named, parser, type)),
  );
  const hasFiles = members.some(({ field }) => holdsFile(field));
  const plain = offers.filter(({ type, isPlain }) => isPlain || (hasFiles && isMultipart(type)));
  // An awkward format is better than none.
  const fitting = plain.length > 0 ? plain : offers;
  const best = fitting.find(({ carriesFiles }) => hasFiles && carriesFiles) ?? fitting[0];
  if (best === undefined) return undefined;
  const chosen = onlyOne ? [best] : fitting;
  return {
    required: members.some(mustBeSent) || mustSendOneOf(members, about),
    content: Object.fromEntries(chosen.map(({ type, content }) => [type, content()])),
  };
}

function mustSendOneOf(members: readonly Carried[], { plan }: OperationContext): boolean {
  const isInBody = (name: string): boolean =>
    members.some((one) => one.name === name && one.isSole);
  return plan.shape.rules.some(
    ({ fields, seesOnlySent }) => seesOnlySent && fields.every(isInBody),
  );
}

function isMultipart(type: string): boolean {
  return type.startsWith('multipart/');
}

function needsUpload({ field, required }: Member): boolean {
  const { shape } = field;
  if (shape.kind === 'object') return required && shape.members.some(needsUpload);
  return required && isUpload(field);
}

function offerOf(
  about: OperationContext,
  members: readonly Carried[],
  parser: Parser,
  type: string,
): Offer {
  if (abilitiesOf(parser).givesFile) {
    return {
      // Generated clients send bytes for this type alone, and would write a Blob as JSON.
      type: type === '*/*' ? UNKNOWN_TYPE : type,
      content: () => ({ schema: binarySchema() }),
      isPlain: true,
      carriesFiles: true,
    };
  }
  if (isMultipart(type) || type === 'application/x-www-form-urlencoded') {
    const form = { inputs: inputsOf(members, isMultipart(type)), dots: formSyntaxOf(parser).dots };
    return {
      type,
      content: () => formContent(about, form, isMultipart(type)),
      isPlain: isPlainForm(form),
      carriesFiles: isMultipart(type),
    };
  }
  const schema = (): Schema => bodySchema(about, members, { withoutFiles: true });
  if (!/[/+]xml$/.test(type)) return { type, content: () => ({ schema: schema() }), isPlain: true };
  // Without a `root`, any will do, but tools need a name for their examples.
  const stated = members.find(({ source }) => source === 'document')?.field.xml?.name;
  const names = stated === undefined ? (abilitiesOf(parser).roots ?? ['input']) : [stated];
  if (isPlainXml(members)) {
    return {
      type,
      content: () => ({ schema: withXml(schema(), { name: names[0] }) }),
      isPlain: true,
    };
  }
  const description = `An XML document whose root is <${names.join('> or <')}>. OpenAPI 3.1 cannot describe its content.`;
  return { type, content: () => ({ schema: { type: 'string', description } }), isPlain: false };
}

/** OpenAPI 3.1 has no way to say "text beside attributes", among other things. */
function isPlainXml(members: readonly Carried[]): boolean {
  const fields = members.map(({ field }) => field);
  const names = [
    ...members.filter(({ source }) => source !== 'document'),
    ...membersWithin(fields),
  ].map((member) => placeOf(member).name);
  const isAwkward = ({ shape }: Description): boolean => {
    if (localeOf(shape)) return true;
    return (
      shape.kind === 'list' &&
      alternativesOf(shape.item).some((item) => item.kind === 'list' && item.element === undefined)
    );
  };
  return (
    names.every((name) => /^[\p{L}_][\p{L}\d_.-]*$/u.test(name)) &&
    fields.every(survivesAsText) &&
    !fieldsWithin(fields).some(isAwkward) &&
    members.every(
      ({ source, field }) =>
        source !== 'document' || alternativesOf(field).every(({ kind }) => kind === 'object'),
    )
  );
}
