import { CsvError, parse } from 'csv-parse/sync';
import { InvalidValue, RawInput, file, integer, line, list, object, type Parser } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

/** The cells of each row, by its number in the spreadsheet. */
function rowsOf(text: string): Map<number, string[]> {
  const rows = new Map<number, string[]>();
  try {
    parse(text, {
      // Spreadsheets use semicolons where a comma is the decimal mark.
      delimiter: /^[^\r\n]*;/.test(text) ? ';' : ',',
      record_delimiter: ['\r\n', '\n', '\r'],
      skip_empty_lines: true,
      on_record(cells, { records, empty_lines }) {
        rows.set(records + empty_lines, cells);
        return cells;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + Number(error.empty_lines) + 1;
    const isRagged = error.code === 'CSV_RECORD_INCONSISTENT_FIELDS_LENGTH';
    const reason = isRagged ? 'must have as many cells as the first' : 'has a stray quotation mark';
    throw new InvalidValue(`Row ${row} ${reason}`);
  }
  return rows;
}

/** Gives the rows under their numbers, so an issue at `3.sku` is in the spreadsheet's row 3. */
export function csvParser(columns: readonly string[]): Parser {
  return {
    mediaTypes: ['text/csv'],
    textual: true,
    // A row of empty cells is reported, and not left out as it would be in a form.
    blanks: 'keep',
    parse(input) {
      // text() takes off a byte-order mark.
      const [first, ...rows] = rowsOf(input.text());
      const names = first?.[1].map((name) => name.trim()) ?? [];
      if (names.length !== columns.length || !columns.every((name) => names.includes(name))) {
        throw new InvalidValue(`The first row must name the columns ${columns.join(', ')}`);
      }
      const named = (cells: string[]) =>
        Object.fromEntries(names.map((name, at) => [name, cells[at]]));
      return rows.length === 0
        ? []
        : Object.fromEntries(rows.map(([row, cells]) => [row, named(cells)]));
    },
  };
}

const columns = { sku: line({ min: 1 }), count: integer({ min: 0 }) };
const parser = csvParser(Object.keys(columns));
const sheet = {
  required: { rows: list(object({ required: columns }), { min: 1 }).from('document') },
};

export const importSheet = app.endpoint({
  route: 'POST /stock/imports',
  required: { upload: file({ types: ['text/csv'], maxBytes: 1_000_000 }) },
  async execute({ upload }) {
    const bytes = new Uint8Array(await upload.arrayBuffer());
    // Its InputError is answered as the request's own would be.
    return new RawInput(bytes).parse(parser).validate(sheet).rows;
  },
});
