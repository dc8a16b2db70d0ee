// Every place where we call a user's function during a call.
import { right } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import * as s from 'safe-input';
import * as e from 'safe-input/engine';

export class Known extends Error {}

const refuse = () => Promise.reject(new Known());
const withField = (v) => ({ spec: { required: { v } } });
const withAdvice = (advice) => ({ spec: { advices: [advice] } });
const responding = (respond, others) => ({ spec: { respond, ...others } });
const mapping = (mapper) => ({ spec: { execute: refuse }, engine: { errors: [mapper] } });
const inGroup = (options, execute) => ({
  spec: e
    .defineApp()
    .group(options)
    .endpoint({ required: { v: s.text() }, execute }),
});
const form = (options) => e.formFlow({ view: () => 'page', redirect: '/', ...options });

/** The request, `v=a`, is too short for this. */
const TOO_SHORT = { required: { v: s.text({ min: 2 }) } };
const REPLY = { status: 200, headers: {}, body: 'reply' };
const STREAM = {
  async *execute() {
    yield 'item';
  },
};

const standardSchema = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });

function classWith(methods) {
  function Thing() {}
  Object.assign(Thing.prototype, methods);
  return Thing;
}

/** For the options that every responder has. */
function replyOptionRows(name, responder, spec, { status = 200, hasStatus = true } = {}) {
  const row = (option, given, others) => ({
    sites: [`ReplyOptions.${option}`],
    use: (callback) => responding(responder({ [option]: callback }), spec),
    gives: given,
    only: 'http',
    status,
    ...others,
  });
  return {
    ...(hasStatus && { [`${name} status`]: row('status', 201, { status: 201 }) }),
    [`${name} headers`]: row('headers', { 'x-a': 'given' }, { shows: 'given' }),
    [`${name} cookies`]: row('cookies', { a: { value: 'given' } }, { shows: 'a=given' }),
    [`${name} messages`]: row('messages', 'given', {
      use: (too_short) => responding(responder({ messages: { too_short } }), TOO_SHORT),
      isSync: true,
      status: 422,
      wrongType: 422,
    }),
  };
}

/**
 * - `sites`: the parameters and options that the row stands for
 * - `use(callback)`: the parts of a `spec`, an `engine`, a `caller` or the `serving` options
 * - `gives`: what a sound callback gives, or a function that does its work
 * - `status`, `shows`: the status then, if not 200, and some text of the reply
 * - `wrongType`: the status when it gives 42, or `wrong`, if that is not 500
 * - `isSync`: it must not give a promise
 * - `observes`: its failure does not fail the call
 * - `only`: the ways of calling that reach it, if not all do
 */
export const CALLBACKS = {
  check: {
    sites: ['check.test'],
    use: (test) => withField(s.text().check(test, 'is bad')),
    gives: true,
    isSync: true,
    wrongType: 200,
  },
  rule: {
    sites: ['Rule.test'],
    use: (test) => ({ spec: { rules: [{ fields: ['v'], test, message: 'is bad' }] } }),
    gives: true,
    isSync: true,
    wrongType: 200,
  },
  map: {
    sites: ['map.change'],
    use: (change) => withField(s.text().map(change)),
    gives: 'given',
    shows: 'given',
    wrongType: 200,
  },
  lookup: {
    sites: ['lookup.find'],
    use: (find) => withField(s.text().lookup(find)),
    gives: 'given',
    shows: 'given',
    wrongType: 200,
  },
  'a constructor': {
    sites: ['into.type'],
    use: (construct) =>
      withField(
        s.text().into(function Thing() {
          return construct();
        }),
      ),
    gives: { a: 'given' },
    shows: 'given',
    wrongType: 200,
  },
  'a setter': {
    sites: ['into.type'],
    use: (setA) =>
      withField(
        s
          .text()
          .map((a) => ({ a }))
          .into(classWith({ setA }), 'setters'),
      ),
    isSync: true,
    wrongType: 200,
  },
  "a field's message": {
    sites: ['messages.messages'],
    use: (too_short) => withField(s.text({ min: 2 }).messages({ too_short })),
    gives: 'given',
    isSync: true,
    status: 422,
    wrongType: 422,
  },
  'a Standard Schema': {
    sites: [],
    use: (validate) => withField(s.field(standardSchema(validate))),
    gives: { value: 'given' },
    shows: 'given',
    isSync: true,
  },
  'an io-ts codec': {
    sites: ['FieldLike.decode'],
    use: (validate) => withField(new t.Type('own', () => true, validate, t.identity)),
    gives: right('given'),
    shows: 'given',
    isSync: true,
  },
  'a parser': {
    sites: ['Parser.parse'],
    use: (parse) => ({ spec: { parsers: [{ mediaTypes: ['*/*'], textual: true, parse }] } }),
    gives: { v: 'given' },
    shows: 'given',
    isSync: true,
    wrongType: 400,
    only: 'http',
  },
  verify: {
    sites: ['Spec.verify', 'InputSpec.verify', 'Verifying.verify'],
    use: (verify) => ({ spec: { verify } }),
    gives: true,
    wrongType: 401,
    only: 'http',
  },
  execute: {
    sites: ['Definition.execute', 'Executable.execute', 'InputSpec.execute'],
    use: (execute) => ({ spec: { execute, returns: s.text() } }),
    gives: 'given',
    shows: 'given',
    wrongType: { http: 500, other: 200 },
  },

  "an endpoint's advice": {
    sites: ['InputSpec.advices', 'endpoint.advices', 'WithAdvices.advices'],
    use: withAdvice,
    gives: (_call, next) => next(),
    wrongType: 200,
  },
  "an engine's advice": {
    sites: ['EngineOptions.advices', 'engine.advices'],
    use: (advice) => ({ engine: { advices: [advice] } }),
    gives: (_call, next) => next(),
    wrongType: 200,
  },
  "a group's provide": {
    sites: ['GroupOptions.provide'],
    use: (provide) => inGroup({ provide }, (_, { services }) => services.given),
    gives: { given: 'given' },
    shows: 'given',
  },
  authorize: {
    sites: ['authorize.allows'],
    use: (allows) => withAdvice(e.authorize(allows)),
    gives: true,
    wrongType: 403,
  },
  logging: {
    sites: ['logging.write'],
    use: (write) => withAdvice(e.logging(write)),
    observes: true,
    wrongType: 200,
  },
  'logging a refusal': {
    sites: ['logging.write'],
    use: (write) => ({ spec: { ...TOO_SHORT, advices: [e.logging(write)] } }),
    observes: true,
    status: 422,
    wrongType: 422,
  },
  transaction: {
    sites: ['transaction.begin'],
    use: (begin) => withAdvice(e.transaction('tx', begin)),
    gives: (work) => work('handle'),
  },
  commandLog: {
    sites: ['commandLog.append'],
    use: (append) => withAdvice(e.commandLog(append)),
    wrongType: 200,
  },
  'a listener': {
    sites: ['Caller.listeners'],
    use: (done) => ({
      spec: { execute: (_, { notify }) => notify('done') ?? 'result' },
      caller: { listeners: { done } },
    }),
    observes: true,
    wrongType: 200,
  },
  'the caller hook': {
    sites: ['ServeOptions.caller'],
    use: (caller) => ({ serving: { caller } }),
    gives: { user: 'zoe' },
    only: 'http',
  },

  'an error mapper': {
    sites: ['EngineOptions.errors'],
    use: mapping,
    gives: { status: 409, message: 'given' },
    isSync: true,
    status: 409,
    only: 'explained',
  },
  "a group's error mapper": {
    sites: ['GroupOptions.errors'],
    use: (mapper) => inGroup({ errors: [mapper] }, refuse),
    gives: { status: 409, message: 'given' },
    isSync: true,
    status: 409,
    only: 'explained',
  },
  "mapError's message": {
    sites: ['mapError.message'],
    use: (message) => mapping(e.mapError(Known, 409, message)),
    gives: 'given',
    isSync: true,
    status: 409,
    wrongType: 409,
    only: 'explained',
  },
  "mapError's headers": {
    sites: ['mapError.headers'],
    use: (headers) => mapping(e.mapError(Known, 409, 'is known', { headers })),
    gives: { 'retry-after': '1' },
    isSync: true,
    status: 409,
    only: 'explained',
  },
  errorBody: {
    sites: ['EngineOptions.errorBody'],
    use: (errorBody) => ({ spec: TOO_SHORT, engine: { errorBody } }),
    gives: { error: 'given' },
    shows: 'given',
    isSync: true,
    status: 422,
    wrongType: 422,
    only: 'http',
  },
  "a language's message": {
    sites: ['LanguagesOption.languages', 'Wording.messages'],
    use: (too_short) => ({ spec: TOO_SHORT, engine: { languages: { en: { too_short } } } }),
    gives: 'given',
    shows: 'given',
    isSync: true,
    status: 422,
    wrongType: 422,
    only: 'http',
  },

  'a responder': {
    sites: ['Definition.respond', 'InputSpec.respond'],
    use: responding,
    gives: REPLY,
    shows: 'reply',
    only: 'http',
  },
  "a responder's show": {
    sites: ['Responder.show'],
    use: (show) => responding(Object.assign(() => REPLY, { show })),
    gives: REPLY,
    shows: 'reply',
    only: 'GET',
  },
  ...replyOptionRows('json', e.json),
  ...replyOptionRows('asIs', e.asIs),
  ...replyOptionRows('asIs with a stream,', e.asIs, STREAM),
  ...replyOptionRows('view', (options) => e.view(String, options)),
  ...replyOptionRows('events', e.events, STREAM, { hasStatus: false }),
  ...replyOptionRows('formFlow', form, {}, { status: 303, hasStatus: false }),
  successFields: {
    sites: ['JsonOptions.successFields'],
    use: (successFields) => responding(e.json({ successFields })),
    gives: { a: 'given' },
    shows: 'given',
    only: 'http',
  },
  errorFields: {
    sites: ['JsonOptions.errorFields'],
    use: (errorFields) => responding(e.json({ errorFields }), TOO_SHORT),
    gives: { a: 'given' },
    shows: 'given',
    status: 422,
    only: 'http',
  },
  "an event's name": {
    sites: ['EventsOptions.event'],
    use: (event) => responding(e.events({ event }), STREAM),
    gives: 'given',
    shows: 'event: given',
    wrong: {},
    only: 'http',
  },
  "an event's id": {
    sites: ['EventsOptions.id'],
    use: (id) => responding(e.events({ id }), STREAM),
    gives: 'given',
    shows: 'id: given',
    wrong: {},
    only: 'http',
  },
  "an event's data": {
    sites: ['EventsOptions.data'],
    use: (data) => responding(e.events({ data }), STREAM),
    gives: 'given',
    shows: 'data: given',
    wrong: {},
    only: 'http',
  },
  'a template': {
    sites: ['view.template'],
    use: (template) => responding(e.view(template)),
    gives: 'given',
    shows: 'given',
    wrongType: 200,
    only: 'http',
  },
  'an error page': {
    sites: ['view.error'],
    use: (error) => responding(e.view(String, { error }), TOO_SHORT),
    gives: 'given',
    shows: 'given',
    status: 422,
    wrongType: 422,
    only: 'http',
  },
  "a form's view": {
    sites: ['FormFlowOptions.view'],
    use: (view) => responding(form({ view }), TOO_SHORT),
    gives: 'given',
    shows: 'given',
    status: 422,
    wrongType: 422,
    only: 'http',
  },
  redirect: {
    sites: ['FormFlowOptions.redirect'],
    use: (redirect) => responding(form({ redirect })),
    gives: '/given',
    shows: '"location":"/given"',
    status: 303,
    wrong: {},
    only: 'http',
  },
  initial: {
    sites: ['FormFlowOptions.initial', 'Responder.initial'],
    use: (initial) => responding(form({ initial, view: ({ values }) => values.v })),
    gives: { v: 'given' },
    shows: 'given',
    wrongType: 200,
    only: 'GET',
  },
  load: {
    sites: ['FormFlowOptions.load', 'Responder.load'],
    use: (load) => responding(form({ load, view: ({ data }) => data })),
    gives: 'given',
    shows: 'given',
    wrongType: 200,
    only: 'GET',
  },
  'load, after a failed POST': {
    sites: [],
    use: (load) => responding(form({ load, view: ({ data }) => data }), TOO_SHORT),
    gives: 'given',
    shows: 'given',
    status: 422,
    wrongType: 422,
    only: 'http',
  },
  "a form's error page": {
    sites: ['FormFlowOptions.error', 'Responder.showError'],
    use: (error) =>
      responding(form({ error, load: () => 1 }), { advices: [e.authorize(() => false)] }),
    gives: 'given',
    shows: 'given',
    status: 403,
    wrongType: 403,
    only: 'GET',
  },
};
