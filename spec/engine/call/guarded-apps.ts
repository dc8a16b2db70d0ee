// Random nested groups that note each thing that runs, and every way to call their one endpoint.
import express from 'express';
import fc from 'fast-check';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { AccessError, defineApp, formFlow, logging } from 'safe-input/engine';
import * as forExpress from 'safe-input/express';
import * as forFastify from 'safe-input/fastify';
import { checkEndpoint } from 'safe-input/testing';
import { JSON_TYPE } from '../../support/requests.ts';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../../support/servers.ts';

/** Each leads to the segment `value`, and most of them name the caller's own tenant on the way. */
const SPELLINGS = {
  plain: (value) => value,
  escaped: (value) => value.replace(/./g, (one) => `%${one.charCodeAt(0).toString(16)}`),
  'one dot': (value) => `./${value}`,
  'two dots': (value) => `mine/../${value}`,
  'escaped dots': (value) => `mine/%2E%2e/${value}`,
  backslashes: (value) => `mine\\..\\${value}`,
};

const level = fc.record({
  source: fc.constantFrom('path', 'path', 'query', 'header'),
  isRequired: fc.boolean(),
  hasLookup: fc.boolean(),
  advice: fc.constantFrom('none', 'plain', 'logging'),
  provides: fc.constantFrom(true, true, false),
  tenant: fc.constantFrom('mine', 'mine', 'theirs'),
  spelling: fc.constantFrom('plain', 'plain', ...Object.keys(SPELLINGS)),
});

export const scenarios = fc.record({
  levels: fc.array(level, { minLength: 1, maxLength: 4 }),
  hasInitial: fc.boolean(),
});

const nameAt = (depth) => `tenant${depth}`;

export function appFor({ levels, hasInitial }) {
  const trace = [];
  const noting = (event, work) => (first, second) => (trace.push(event), work(first, second));
  const advice = (event) => noting(event, (_call, next) => next());
  const app = defineApp();

  const innermost = levels.reduce(
    (outer, { source, isRequired, hasLookup, provides, ...others }, depth) => {
      const name = nameAt(depth);
      const plain = source === 'path' ? s.line() : s.line().from(source);
      const field = hasLookup ? plain.lookup(noting(`lookup ${depth}`, String)) : plain;
      const advices = {
        none: [],
        plain: [advice(`advice ${depth}`)],
        logging: [advice(`advice ${depth}`), logging(() => undefined)],
      };
      const provide = noting(`provide ${depth}`, async (input) => {
        if (Object.values(input).includes('theirs')) throw new AccessError(403);
        return { [name]: input[name] };
      });
      return outer.group({
        ...(source === 'path' && { prefix: `/t/:${name}` }),
        [isRequired ? 'required' : 'optional']: { [name]: field },
        advices: advices[others.advice],
        ...(provides && { provide }),
      });
    },
    app.group({ advices: [app.authorize()] }),
  );

  const work = innermost.endpoint({
    route: 'POST /notes/:note',
    advices: [advice('own advice')],
    unknown: 'reject',
    limits: { bytes: 200, depth: 3 },
    required: { note: s.line().lookup(noting('own lookup', String)), title: s.line() },
    execute: noting('execute', () => 'done'),
    respond: formFlow({
      view: () => 'page',
      redirect: '/',
      ...(hasInitial && { initial: noting('initial', () => ({})) }),
    }),
  });
  return { trace, work, engine: app.engine({ endpoints: { work } }) };
}

/** What may run for a call that is sound, in order. It ends at the `provide` that refuses. */
export function expectedTrace({ levels }, { runsAdvices, ending }) {
  const events = [];
  let waiting = [];
  let isStranger = false;
  for (const [depth, { advice, hasLookup, provides, tenant }] of levels.entries()) {
    if (advice !== 'none' && runsAdvices) events.push(`advice ${depth}`);
    if (hasLookup) waiting.push(`lookup ${depth}`);
    isStranger ||= tenant === 'theirs';
    if (!provides) continue;
    events.push(...waiting, `provide ${depth}`);
    waiting = [];
    if (isStranger) return { events, isRefused: true };
  }
  return { events: [...events, ...ending(waiting)], isRefused: false };
}

const SOUND = { note: 'n', title: 'Tea' };
const DEEP = [[[[[[[[[[[]]]]]]]]]]];

/** What can be wrong beside the groups' fields. */
const HTTP_FAULTS = {
  'an invalid body': { body: '{"title":7,"more":1}' },
  'a malformed body': { body: '{"title":' },
  'a body that is no object': { body: '[1]' },
  'an oversized body': { body: JSON.stringify({ title: 'x'.repeat(300) }) },
  'an unsupported type': { type: 'text/csv' },
  'a broken encoding': { headers: { 'content-encoding': 'gzip' } },
  'a malformed query': { query: 'other=%FF&a[=1' },
  'a malformed parameter': { note: '%FF' },
};

const DATA_FAULTS = {
  'invalid data': { title: 7, more: 1 },
  'data that is too deep': { title: DEEP },
  'a forbidden key': JSON.parse('{"__proto__":1}'),
};

const CLI_FAULTS = {
  'malformed JSON': { stdin: '{"title":' },
  'oversized JSON': { stdin: JSON.stringify({ title: 'x'.repeat(300) }) },
  'an unknown option': { words: ['--more', '1'] },
};

function requestFor({ levels }, method, fault = {}) {
  const { note = 'n', query = '', type = JSON_TYPE, body = '{"title":"Tea"}' } = fault;
  const from = (wanted) =>
    levels.flatMap(({ source, tenant, spelling }, depth) =>
      source === wanted ? [[nameAt(depth), tenant, SPELLINGS[spelling]]] : [],
    );
  const prefix = from('path').map(([, tenant, spell]) => `/t/${spell(tenant)}`);
  const pairs = from('query').map(([name, tenant]) => `${name}=${tenant}`);
  const headers = { ...Object.fromEntries(from('header')), ...fault.headers };
  return [
    `${method} ${prefix.join('')}/notes/${note}?${[...pairs, query].join('&')}`,
    method === 'GET' ? { headers } : { type, body, headers },
  ];
}

const tenantsOf = ({ levels }) =>
  Object.fromEntries(levels.map(({ tenant }, depth) => [nameAt(depth), tenant]));

const statusOf = (promise) =>
  promise.then(
    () => 200,
    (error) => error.status ?? Promise.reject(error),
  );

const caller = () => ({ user: 'ann' });
const toExecute = (waiting) => ['own advice', ...waiting, 'own lookup', 'execute'];

/** `open(app, scenario)` gives `call(fault)`, which gives a status, and `close()`. */
function overHttp(start, { method = 'POST', ...others } = {}) {
  return {
    faults: HTTP_FAULTS,
    runsAdvices: true,
    ending: toExecute,
    async open(app, scenario) {
      const { send, close } = await start(app);
      const call = async (fault) => (await send(...requestFor(scenario, method, fault))).status;
      return { call, close };
    },
    ...others,
  };
}

const inProcess = (faults, call, others) => ({
  faults,
  runsAdvices: true,
  ending: toExecute,
  open: (app, scenario) => ({ call: (fault = {}) => call(app, tenantsOf(scenario), fault) }),
  ...others,
});

/** A framework refuses some paths by itself, before any code of ours runs. */
const asRoute = { ownStatuses: [400, 404] };

export const WAYS = {
  ...Object.fromEntries(
    Object.entries(ENGINE_SERVERS).map(([name, start]) => [
      name,
      overHttp(({ engine }) => start(engine, { caller }), {
        ownStatuses: /Fastify|Hono/.test(name) ? [400] : [],
      }),
    ]),
  ),
  'Express, handle()': overHttp(({ work }) => {
    const app = express().set('env', 'test');
    return listen(app.post(work.route.split(' ')[1], forExpress.handle(work, { caller })));
  }, asRoute),
  'Fastify, route()': overHttp(
    ({ work }) =>
      listenWithFastify((app) => app.register(forFastify.route(work.route, work, { caller }))),
    asRoute,
  ),
  "a form's GET": overHttp(({ engine }) => ENGINE_SERVERS['Node, listener()'](engine, { caller }), {
    method: 'GET',
    faults: {},
    isForm: true,
  }),
  'by name': inProcess(DATA_FAULTS, ({ engine }, tenants, fault) =>
    statusOf(engine.as('ann').work({ ...tenants, ...SOUND, ...fault })),
  ),
  'a replay': inProcess(DATA_FAULTS, ({ engine }, tenants, fault) => {
    const data = { ...tenants, ...SOUND, ...fault };
    return statusOf(engine.replay({ version: 1, endpoint: 'work', user: 'ann', data }));
  }),
  'the command line': inProcess(CLI_FAULTS, async ({ engine }, tenants, fault) => {
    const { stdin = JSON.stringify(SOUND), words = [] } = fault;
    const options = Object.entries(tenants).map(([name, tenant]) => `--${name}=${tenant}`);
    let said = '';
    const output = { write: (text) => (said += text) };
    const streams = { stdin: [stdin], stdout: output, stderr: output };
    const status = await runCli(engine, [...options, ...words, '-'], { user: 'ann', ...streams });
    return said.includes('not allowed') ? 403 : [200, 500, 422][status];
  }),
  checkEndpoint: inProcess(
    {},
    ({ work }, tenants) => {
      const constants = Object.entries(tenants).map(([name, one]) => [name, fc.constant(one)]);
      const arbitraries = Object.fromEntries(constants);
      return checkEndpoint(work, { user: 'ann', arbitraries, runs: 1, seed: 1 }).then(
        () => 200,
        (error) => (error.message.includes('not allowed') ? 403 : Promise.reject(error)),
      );
    },
    { runsAdvices: false, ending: (waiting) => toExecute(waiting).slice(1), sendsOptional: false },
  ),
};
