import type { Member, Values } from '../description/description.js';
import type { Source } from '../errors/issue.js';
import { bodyErrors } from '../errors/request-errors.js';
import { SEALABLE } from '../seal/seal.js';
import { isPlainObject } from '../support/plain.js';
import { isJsonObject } from '../validation/containers/as-members.js';
import { Collector, type Holder, type Slot } from '../validation/containers/collector.js';
import { finisher } from '../validation/containers/finish.js';
import { objectMemberValidator } from '../validation/containers/object.js';
import { isFailed, type Validator } from '../validation/context.js';
import { orJsonText, takesJsonText } from '../validation/json-text.js';
import { isSent } from '../validation/member.js';
import { TYPED, inDialect, modeWith, type Mode } from '../validation/mode.js';
import { unnester } from '../validation/nested-names.js';
import { keptAs } from '../validation/recording.js';
import { assertNothingMixed } from '../validation/xml/mixed-text.js';
import { prepareWithXml } from '../validation/xml/prepare.js';
import type { Binding, BindingKey, Candidate, Search } from './binding-key.js';
import { locate, originOf, searchFor } from './candidates.js';
import { unknownKeysOf } from './placement.js';
import type { Plan } from './plan.js';
import type { Submission } from './sources.js';
import { inspection, type Inspection } from './unexpected.js';
import { xmlRoot } from './xml-root.js';

const HOLDERS: Partial<Record<Source, Holder>> = { body: 'object', query: 'query', path: 'path' };
const NOTHING: Values = {};

export function bindingFor(plan: Plan, submission: Submission, records: boolean): Binding {
  const key = plan.bindingKeys.get(submission, records);
  return (key.binding ??= bindTo(plan, key));
}

function bindTo(plan: Plan, bindingKey: BindingKey): Binding {
  const { shape } = plan;
  const mode = modeWith(TYPED, { records: bindingKey.records });
  const byKey = shape.members.map((member) => searchFor(plan, member, bindingKey));
  const xml = bindingKey.dialect === 'markup' ? xmlRoot(plan, byKey) : undefined;
  const searches = xml?.searches ?? byKey;
  const validatorAt: ValidatorAt = (place, member) => {
    const { name } = member;
    const isShared = plan.shared.includes(name);
    const own = modeWith(TYPED, { records: bindingKey.records || isShared });
    const validate = placeValidator(plan, bindingKey, place, member, own);
    return keptAs(name, mode, isShared ? sharing(name, validate) : validate);
  };
  let inspect: Inspection | undefined;
  // Even where unknown keys are ignored, a field may have been sent in the other of these two.
  const other = bindingKey.inQuery ? 'object' : 'query';
  const rejects = unknownKeysOf(plan, bindingKey.inQuery ? 'query' : 'body') === 'reject';
  const collector = new Collector<Submission>(
    searches.map((search) => slotFor(search, validatorAt)),
    {
      prototype: SEALABLE,
      counted: rejects ? ['object', 'query'] : [other],
      report: (context, _body, submission) => {
        inspect ??= inspection(plan, searches, bindingKey, xml?.matcher);
        if (submission) inspect(submission, context);
      },
    },
  );
  const placeOf = (name: string, submission: Submission): Candidate | undefined => {
    const search = searches[shape.names.indexOf(name)];
    return search && locate(search, submission);
  };
  const finish = finisher<Submission>(shape, false, {
    originOf(name, submission) {
      const place = placeOf(name, submission);
      return place ? originOf(place, submission) : { key: name, source: undefined };
    },
    wasSent(member, submission) {
      const place = placeOf(member.name, submission);
      if (place === undefined) return false;
      const read = modeAt(plan, bindingKey, place, TYPED);
      return isSent(member, place.get(submission), read, prepareWithXml);
    },
  });
  const takesDocument = searches.some(({ candidates }) =>
    candidates.some(({ key }) => key === undefined),
  );
  const isMap = bindingKey.dialect === 'json' ? isJsonObject : isPlainObject;
  const validate: Binding['validate'] = (submission, context) => {
    const { body, sources, byName, match } = submission;
    const members = isMap(body.data) ? body.data : (match?.others ?? NOTHING);
    if (members === NOTHING && body.data !== undefined && !takesDocument) {
      throw bodyErrors.shape('The body must be an object with named fields');
    }
    const beside = (byName ? byName.arguments : sources.query) ?? NOTHING;
    const values = collector.collect(context, members, beside, sources.path ?? NOTHING, submission);
    if (xml) assertNothingMixed(context);
    return finish(values, 0, context, submission);
  };
  const unnest = unnesterOf(plan, bindingKey, searches);
  const arrange: Binding['arrange'] = xml
    ? (sent) => {
        const { body, sources, byName } = unnest?.(sent) ?? sent;
        return { body, sources, byName, match: xml.matcher.match(body.data) };
      }
    : unnest;
  return { searches, validate, arrange };
}

function modeAt(plan: Plan, bindingKey: BindingKey, place: Candidate, mode: Mode): Mode {
  const { source, dialect } = place;
  const syntax = source === 'query' ? plan.querySyntax : bindingKey.syntax;
  return modeWith(inDialect(mode, dialect, syntax), {
    commas: source === 'header' || source === 'path' ? source : undefined,
    unknown: unknownKeysOf(plan, source),
  });
}

function placeValidator(
  plan: Plan,
  bindingKey: BindingKey,
  place: Candidate,
  member: Member,
  mode: Mode,
): Validator {
  const validatorIn = (inner: Mode): Validator =>
    objectMemberValidator(member, inner, prepareWithXml);
  const own = modeAt(plan, bindingKey, place, mode);
  const validate = validatorIn(own);
  if (place.dialect !== 'text' || !takesJsonText(member.field)) return validate;
  return orJsonText(member.field, validate, () =>
    validatorIn(modeWith(inDialect(mode, 'json'), { unknown: own.unknown })),
  );
}

function sharing(name: string, validate: Validator): Validator {
  return (sent, context) =>
    context.shared ? context.shared.member(name, validate, sent, context) : validate(sent, context);
}

function unnesterOf(
  plan: Plan,
  { dialect, syntax }: BindingKey,
  searches: readonly Search[],
): Binding['arrange'] {
  const ignored = plan.shape.ignored.filter((name) => typeof name === 'string');
  const namesIn = (source: Source): string[] =>
    searches
      .flatMap(({ candidates }) => candidates)
      .flatMap((place) => (place.source === source ? (place.key ?? []) : []))
      .concat(ignored);
  const inBody = dialect === 'text' ? unnester(namesIn('body'), syntax.dots) : undefined;
  const inQuery = unnester(namesIn('query'), plan.querySyntax.dots);
  if (!inBody && !inQuery) return undefined;
  return ({ body, sources, ...others }) => ({
    ...others,
    body: inBody && isPlainObject(body.data) ? { ...body, data: inBody(body.data) } : body,
    sources: inQuery && sources.query ? { ...sources, query: inQuery(sources.query) } : sources,
  });
}

type ValidatorAt = (place: Candidate, member: Member) => Validator;

function slotFor(search: Search, validatorAt: ValidatorAt): Slot {
  const { member, candidates, reportAt } = search;
  const { source, key, keyIn } = reportAt;
  const isMember = candidates.length === 1 && key !== undefined && keyIn === undefined;
  const holder = isMember ? HOLDERS[source] : undefined;
  if (holder !== undefined) {
    return { name: member.name, holder, key, source, validate: validatorAt(reportAt, member) };
  }
  const validate = searching(search, validatorAt);
  return { name: member.name, holder: 'request', key: undefined, source: undefined, validate };
}

/** Reads a member from the first of its places that has it. */
function searching({ member, candidates, reportAt }: Search, validatorAt: ValidatorAt): Validator {
  const places = candidates.map((place) => ({ ...place, validate: validatorAt(place, member) }));
  const last = { ...reportAt, validate: validatorAt(reportAt, member) };
  return (whole, context) => {
    // Sound: a slot without a key is given the submission.
    const submission = whole as Submission;
    let found = last;
    let sent: unknown;
    for (const place of places) {
      sent = place.get(submission);
      if (sent === undefined) continue;
      found = place;
      break;
    }
    const mark = context.issues.length;
    const value = found.validate(sent, context);
    if (isFailed(value)) context.locate(mark, originOf(found, submission).key, found.source);
    return value;
  };
}
