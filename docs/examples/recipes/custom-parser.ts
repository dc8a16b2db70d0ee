import { InvalidValue, integer, list, object, text, type Parser } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

/** Tab-separated values with a header line, as a list of rows. */
const tsvParser: Parser = {
  mediaTypes: ['text/tab-separated-values'],
  textual: true,
  // A row of empty cells is reported, and not left out as it would be in a form.
  blanks: 'keep',
  parse(input) {
    const lines = input
      .text()
      .replace(/\r?\n$/, '')
      .split(/\r?\n/);
    const [names = [], ...rows] = lines.map((line) => line.split('\t'));
    if (new Set(names).size < names.length) throw new InvalidValue('A column name is repeated');
    return rows.map((cells, index) => {
      if (cells.length !== names.length) {
        throw new InvalidValue(`Line ${index + 2} must have ${names.length} columns`);
      }
      return Object.fromEntries(names.map((name, column) => [name, cells[column]]));
    });
  },
};

export const importStock = app.endpoint({
  route: 'POST /stock',
  parsers: [tsvParser],
  required: {
    rows: list(object({ required: { sku: text(), count: integer({ min: 0 }) } })).from('document'),
  },
  execute: ({ rows }) => rows,
});
