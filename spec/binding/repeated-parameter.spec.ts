import { expect } from 'chai';
import * as s from 'safe-input';
import { FORM, JSON_TYPE, XML, brief, parse, refusal } from '../support/requests.ts';

const put = (id, inPath, body, type = JSON_TYPE, query = '') =>
  parse(type, body)
    .with({ method: 'PUT', path: { id: inPath }, query })
    .validate({ route: 'PUT /:id', required: { id } });

describe('a parameter of the path that the body repeats', () => {
  it('is taken in any spelling of the same value', () => {
    for (const [field, inPath, inBody] of [
      [s.integer(), '007', '7'],
      [s.text(), '7', '7'],
      [s.boolean(), 'true', 'true'],
      [s.bigInteger(), '9007199254740993', '9007199254740993'],
      [s.bigInteger(), '9007199254740993', '"9007199254740993"'],
      [s.decimal({ scale: 2 }), '4.50', '4.5'],
      [s.dateTime(), '2027-03-01T11:00:00+01:00', '"2027-03-01T10:00:00.000Z"'],
      [s.anyOf([s.integer(), s.uuid()]), '7', '7'],
    ]) {
      expect(put(field, inPath, `{"id":${inBody}}`)).to.deep.equal(put(field, inPath, '{}'));
    }
  });

  it('is refused for any other value', () => {
    for (const [field, inPath, body, type] of [
      [s.integer(), '7', '{"id":null}'],
      [s.integer(), '7', '{"id":[7]}'],
      [s.integer(), '7', 'id=7&id=8', FORM],
      [s.integer(), '7', '<a><id kind="other">7</id></a>', XML],
      [s.text(), '007', '{"id":7}'],
      [s.bigInteger(), '9007199254740992', '{"id":9007199254740993}'],
    ]) {
      const error = refusal(() => put(field, inPath, body, type));
      expect(error.message, body).to.equal('id must be the same as in the path, or be left out');
    }
    expect(brief(refusal(() => put(s.integer(), 'x', '{"id":"y"}')))).to.have.length(2);
  });

  it('is still misplaced in the query', () => {
    const error = refusal(() => put(s.integer(), '7', '{}', JSON_TYPE, 'id=7'));
    expect(error.message).to.include('send it in the path');
  });

  it("runs the field's own code once", () => {
    const seen = [];
    const id = s.integer().map((value) => seen.push(value));
    put(id, '07', '{"id":7}');
    expect(seen).to.deep.equal([7]);
  });
});
