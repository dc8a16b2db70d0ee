// What the seal costs a handler, beside the same work on a plain object.
import { ParsedInput, dateTime, integer, text, unseal } from 'safe-input';
import { figure, printTable, race } from './measure.mjs';

const fields = { a: text(), b: text(), c: text(), d: integer(), e: integer() };
const plain = { a: 'one', b: 'two', c: 'three', d: 4, e: 5 };
const input = ParsedInput.from(plain).validate({ required: fields });

const timed = { required: { at: dateTime() } };
const TIME = '2026-12-20T10:00:00.123Z';
const parsed = ParsedInput.from({ at: TIME });

// Through a list, so that V8 cannot work the plain results out in advance.
const inputs = [input, input];
const plains = [plain, { ...plain }];
let turn = 0;
const next = (list) => list[turn++ & 1];

const ROWS = {
  'read one member': [() => next(inputs).c, () => next(plains).c],
  'spread five members': [() => ({ ...next(inputs) }), () => ({ ...next(plains) })],
  'unseal five members': [() => unseal(next(inputs)), () => ({ ...next(plains) })],
  'JSON.stringify five members': [
    () => JSON.stringify(next(inputs)),
    () => JSON.stringify(next(plains)),
  ],
  'validate a dateTime': [() => parsed.validate(timed), () => new Date(TIME)],
  'validate a dateTime, and read it': [() => parsed.validate(timed).at, () => new Date(TIME)],
};

export function benchSeal(isChosen) {
  const rows = Object.entries(ROWS)
    .filter(([name]) => isChosen(name))
    .map(([name, [ours, theirs]]) => {
      const results = race({ ours, theirs }, { rounds: 21, roundMs: 8, warmUpMs: 150 });
      return [name, ...Object.values(results).map(({ time }) => figure(time * 1000))];
    });
  if (rows.length === 0) return;
  console.log('\nThe seal, in ns');
  printTable([['', 'sealed', 'plain'], ...rows]);
}
