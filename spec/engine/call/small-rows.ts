// A program that sends a megabyte each of rows that are small to send and large to hold.
import * as s from 'safe-input';
import { Engine, commandLog, logging } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';

const twenty = (field) =>
  Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`f${n}`, field]));
const tags = s.list(s.text()).default(['a']);
const fewLists = { f0: tags, f1: tags };
const ROWS = [
  [s.object({ optional: twenty(s.text()) }), '{}', [logging(Object)]],
  [s.object({ optional: twenty(s.integer().default(0)) }), '{}', [logging(Object)]],
  [s.object({ optional: { ...twenty(s.text()), ...fewLists } }), '{}', [logging(Object)]],
  [s.object({ rest: s.integer() }), '{"1000":1}', [commandLog(Object)]],
  [s.list(s.integer().lookup(async (id) => id)), `[${Array(400).fill(1)}]`, []],
];

const statuses = [];
for (const [row, text, advices] of ROWS) {
  const it = { route: 'POST /', required: { v: s.list(row) }, advices, execute: () => 'done' };
  const body = `{"v":[${Array(Math.floor(1e6 / (text.length + 1))).fill(text)}]}`;
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
  const reply = await handler(new Engine({ endpoints: { it } }))(new Request('http://a/', init));
  statuses.push(reply.status);
}
console.log(statuses.join(' '));
