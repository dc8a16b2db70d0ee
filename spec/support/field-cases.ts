import { expect } from 'chai';
import { FORM, JSON_TYPE, faults, read } from './requests.ts';

/** Stands in a table of cases for a refusal with this code. */
export const refused = (code) => ({ refusedWith: code });

function cases(contentType, spell, field, rows) {
  const spec = { required: { v: field } };
  for (const [sent, wanted] of rows) {
    const body = spell(sent);
    if (wanted?.refusedWith) {
      expect(faults(contentType, body, spec), body).to.deep.equal([`v ${wanted.refusedWith}`]);
    } else {
      expect(read(contentType, body, spec).v, body).to.deep.equal(wanted);
    }
  }
}

/** Rows of a JSON literal, as text, and what the field makes of it. */
export const inJson = (field, rows) => cases(JSON_TYPE, (sent) => `{"v":${sent}}`, field, rows);

/** Rows of a form value and what the field makes of it. */
export const inForm = (field, rows) =>
  cases(FORM, (sent) => `v=${encodeURIComponent(sent)}`, field, rows);

export const kept = (...texts) => texts.map((text) => [text, text]);
export const allRefused = (code, ...texts) => texts.map((text) => [text, refused(code)]);
