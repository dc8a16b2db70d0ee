import { expect } from 'chai';
import * as s from 'safe-input';
import * as fields from '../../lib/fields/index.ts';
import { sample } from './property.ts';
import { anySpec } from './random-specs.ts';

// The properties hold a field's validator, schema and generators to each other, but only for what
// the random specs contain. So a new field or option fails here until it has been added to them.

const BEFORE_OPTIONS = { list: [s.text()], record: [s.text()], variant: ['by', {}] };

/** As "list.min". A function names its options when it is given an unknown one. */
function optionsOf(name) {
  try {
    fields[name](...(BEFORE_OPTIONS[name] ?? []), { '?????': 1 });
  } catch ({ message }) {
    const [, listed] = /has no option .*; it takes (.*)/.exec(message) ?? [];
    return listed?.split(', ').map((option) => `${name}.${option}`) ?? [];
  }
  return [];
}

function usedIn(recipe, used = new Set()) {
  if (typeof recipe !== 'object' || recipe === null) return used;
  if (recipe.given) {
    used.add(recipe.name);
    for (const key of Object.keys(recipe.given.at(-1) ?? {})) used.add(`${recipe.name}.${key}`);
    for (const modifier of recipe.modifiers ?? []) used.add(`.${modifier}`);
    for (const modifier of ['default', 'xml']) if (recipe[modifier]) used.add(`.${modifier}`);
  }
  for (const inner of Object.values(recipe)) usedIn(inner, used);
  return used;
}

const modifiers = Object.getOwnPropertyNames(Object.getPrototypeOf(s.text()))
  .filter((name) => name !== 'constructor' && name !== '~standard')
  .map((name) => `.${name}`);
const everything = [
  ...Object.keys(fields).flatMap((name) => [name, ...optionsOf(name)]),
  ...modifiers,
];

/** They come in by the recipes `recursive` and `patch`, by `withSources`, or as wrappers. */
const INDIRECT = ['lazy', 'partial', '.from', '.lookup'];
/** No data can be generated for code of another's making. */
const OPAQUE = ['field', '.into'];

const BEYOND_JSON_SCHEMA = [
  /^(?:line|multiline|file|embeddedJson)\b/,
  /^(?:bigInteger|decimal|date|time|dateTime)\./,
  /\.(?:locale|unique|international|host)$/,
  /^\.(?:trim|nullify|coerce|map|check|messages)$/,
];

describe('the random specs', () => {
  const missingFrom = (specs) => {
    const used = usedIn(sample(specs, 3000, 1));
    return everything.filter((name) => !used.has(name) && ![...INDIRECT, ...OPAQUE].includes(name));
  };

  it('have every field, option and modifier', () => {
    expect(everything).to.include.members(['number.min', 'variant.otherwise', '.nullable']);
    expect(missingFrom(anySpec({ files: true }))).to.deep.equal([]);
  });

  it('hold each to its JSON Schema, unless it is known to be beyond that', () => {
    const unheld = missingFrom(anySpec({ expressible: true }));
    const unexplained = unheld.filter(
      (name) => !BEYOND_JSON_SCHEMA.some((known) => known.test(name)),
    );
    expect(unexplained).to.deep.equal([]);
  });
});
