import { CsvError, parse } from 'csv-parse/sync';
import {
  InvalidValue,
  RawInput,
  endpoint,
  file,
  integer,
  line,
  list,
  object,
  type Parser,
} from 'safe-input';

/** Spreadsheets separate cells by semicolons where a comma is the decimal mark. */
function cellsOf(text: string): string[][] {
  const delimiter = /^[^\r\n]*;/.test(text) ? ';' : ',';
  try {
    return parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InvalidValue(`Row ${Number(error.records) + 1} has a stray quotation mark`);
  }
}

/** Gives the rows under their numbers in the spreadsheet, which a list's issues then have. */
export function csvParser(columns: readonly string[]): Parser {
  return {
    mediaTypes: ['text/csv'],
    textual: true,
    // A row of empty cells is reported, and not left out as it would be in a form.
    blanks: 'keep',
    parse(input) {
      // text() takes off a byte-order mark.
      const [header = [], ...rows] = cellsOf(input.text());
      const names = header.map((name) => name.trim());
      if (names.length !== columns.length || !columns.every((name) => names.includes(name))) {
        throw new InvalidValue(`Row 1 must name the columns ${columns.join(', ')}`);
      }
      const numbered = rows.flatMap((cells, index) => {
        const number = index + 2;
        const isEmptyLine = cells.length === 1 && cells[0] === '';
        if (isEmptyLine) return [];
        if (cells.length !== names.length) {
          throw new InvalidValue(`Row ${number} must have ${names.length} cells`);
        }
        return [[number, Object.fromEntries(names.map((name, at) => [name, cells[at]]))] as const];
      });
      return numbered.length > 0 ? Object.fromEntries(numbered) : [];
    },
  };
}

const columns = { sku: line({ min: 1 }), count: integer({ min: 0 }) };
const parser = csvParser(Object.keys(columns));
const sheet = { required: { rows: list(object({ required: columns })).from('document') } };

export const importSheet = endpoint({
  route: 'POST /stock/imports',
  required: { upload: file({ types: ['text/csv'], maxBytes: 1_000_000 }) },
  async execute({ upload }) {
    const bytes = new Uint8Array(await upload.arrayBuffer());
    // Its InputError is answered as the request's own would be.
    return new RawInput(bytes).parse(parser).validate(sheet).rows;
  },
});
