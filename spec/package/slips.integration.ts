import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { projectWithPackage } from '../support/packed.ts';
import { ROOT, run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const HINT = 'Call it, as in text(), or wrap a nested map in object';

/** A statement, the text at which the first error must point, and what its first line must say. */
const SLIPS = [
  ['endpoint({ required: { name: text }, execute: (input) => input });', 'text', HINT],
  ['endpoint({ optional: { name: text } });', 'text', HINT],
  ['object({ required: { name: text } });', 'text', HINT],
  ['endpoint({ required: { home: { city: text() } }, execute: () => 1 });', 'city', HINT],
  ["integer().default('20');", "'20'", "is not assignable to parameter of type 'number"],
  ['endpoint({ requierd: {}, execute: () => 1 });', 'requierd', "'requierd' does not exist"],
  ['object({ city: text() });', 'city', 'FieldsUnderRequiredOrOptional'],
];

const RETURNS = 'returns: object({ required: { id: integer(), name: text() } })';
const LOOKUP = 'integer().lookup((id, { users }: { users: number[] }) => users[id])';
const APP = 'defineApp<{ db: string }, { id: number }>()';
const READER = `${APP}.endpoint({ execute: (_, { services, user }) => [services.db, user?.id] })`;
const edit = (stored) =>
  `endpoint({ optional: { by: ${LOOKUP} }, respond: formFlow({ initial: () => (${stored}), view: String, redirect: '/' }) });`;

/** A statement, and what the compiler must say of it somewhere. */
const EXPLAINED = [
  [`endpoint({ ${RETURNS}, execute: () => ({ id: 1 }) });`, "Property 'name' is missing"],
  [`endpoint({ ${RETURNS}, execute: async () => ({ id: 1 }) });`, "Property 'name' is missing"],
  [
    `new Engine({ endpoints: { a: ${APP}.endpoint({ required: { a: ${LOOKUP} }, execute: () => 1 }) } });`,
    'asks for other services',
  ],
  [`void checkEndpoint(${READER}, { services: { sql: '' } });`, 'asks for other services'],
  [
    `void checkEndpoint(${READER}, { services: { db: '' }, user: 'ann' });`,
    'asks for another user',
  ],
  [edit('{ by: { id: 1 } }'), "'by'"],
  [`void new Engine({ endpoints: { a: { b: ${READER} } } }).run('a');`, '"a.b"'],
];

/** These must compile. */
const SOUND = [
  `${APP}.endpoint({ required: { a: integer().lookup((id, all: { db: string; tx: 1 }) => all.db[id]) } });`,
  `const done: Promise<void> = checkEndpoint(${READER}, { services: () => ({ db: '' }), user: () => 1 });`,
  `void checkEndpoint(${READER}, { services: {}, user: { id: 1, more: 1 } }).then(({ runs }) => runs + 1);`,
  edit('{ by: 1, other: { id: 1 } }'),
  edit("Promise.resolve({ title: '' })"),
  `const app = ${APP}; const plain: Advice = (_, next) => next();`,
  'const inner = app.group({ advices: [plain, app.authorize()] }).group({ prefix: "/a" });',
  'const me = inner.endpoint({ required: { n: integer() }, execute: ({ n }, { user }) => user.id + n });',
  'app.endpoint({ advices: [plain, app.authorize()], execute: (_, { user }) => user.id });',
  "const engine = app.engine({ endpoints: { me, a: { b: { me } } }, services: { db: '' } });",
  "const ids: Promise<number>[] = [engine.run('a.b.me', { n: 1 }), engine.as({ id: 1 }).a.b.me({ n: 1 })];",
  "void checkEngine(engine, { user: { id: 1 }, excused: ['me'] }).then((all) => all['a.b.me'].runs);",
  'handler(engine);',
  'const own = <S extends { db: string }>(services: S) => {',
  'const id = integer().lookup((at, { db }: { db: string }) => db[at]);',
  'const it = defineApp<S>().endpoint({ required: { id }, execute: () => 1 });',
  'return [checkEndpoint(it, { services }), new Engine({ endpoints: { it } })]; };',
  'const held = <E extends Record<string, typeof me>>(one: Engine<E>): Readonly<E> => one.endpoints;',
];

describe("the compiler's first line", function () {
  this.timeout(180_000);
  const folder = scratchFolder();
  let errors;
  before(async () => {
    await projectWithPackage(folder(), ['@types', 'fast-check']);
    const imports = [
      "import { endpoint, integer, object, text } from 'safe-input';",
      "import { Engine, defineApp, formFlow, type Advice } from 'safe-input/engine';",
      "import { handler } from 'safe-input/fetch';",
      "import { checkEndpoint, checkEngine } from 'safe-input/testing';",
    ].join(' ');
    const slips = [...SLIPS, ...EXPLAINED].map(([code]) => code);
    writeFileSync(join(folder(), 'a.ts'), [imports, ...slips, ...SOUND].join('\n'));
    const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'a.ts'];
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    errors = (await run(process.execPath, [tsc, ...flags], { cwd: folder() })).out.split('\n');
  });

  const saidOf = (line) =>
    errors
      .join('\n')
      .split(/^(?=a\.ts)/m)
      .filter((error) => error.startsWith(`a.ts(${line + 2},`))
      .join('');

  for (const [index, [code, wanted]] of EXPLAINED.entries()) {
    it(`explains ${code}`, () => {
      expect(saidOf(SLIPS.length + index))
        .to.include(wanted)
        .and.not.include('finally');
    });
  }

  it('is silent about sound programs', () => {
    const said = SOUND.map((_, index) => saidOf(SLIPS.length + EXPLAINED.length + index));
    expect(said.join('')).to.equal('');
  });

  for (const [index, [code, place, wanted]] of SLIPS.entries()) {
    it(`points at the slip in ${code}`, () => {
      const first = errors.find((error) => error.startsWith(`a.ts(${index + 2},`));
      expect(first)
        .to.include(wanted)
        .and.include(`,${code.indexOf(place) + 1})`);
    });
  }
});
