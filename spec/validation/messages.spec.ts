import { expect } from 'chai';
import * as s from 'safe-input';
import { FORM, fromJson, parse, refusal, rejection } from '../support/requests.ts';

const messagesOf = (error) => error.issues.map(({ message }) => message);

describe('.messages()', () => {
  const name = s
    .line({ min: 1, max: 3 })
    .messages({ required: 'is needed', too_long: 'is over {max}' });

  it('words the issues of that field alone, also for a blank', () => {
    const spec = { required: { a: name, b: name, c: name, d: s.line() } };
    const error = refusal(() => parse(FORM, 'a=long&b=').validate(spec));
    expect(messagesOf(error)).to.deep.equal(['is over 3', 'is needed', 'is needed', 'is required']);
    expect(error.message).to.include('a is over 3');
  });

  it('wins over a translation, which words the rest', () => {
    const error = refusal(() => fromJson({}, { required: { a: name, b: s.line() } }));
    const messages = { required: 'fehlt' };
    expect(error.toProblem({ messages }).errors.map(({ detail }) => detail)).to.deep.equal([
      'is needed',
      'fehlt',
    ]);
    expect(error.fieldErrors({ messages })).to.deep.equal({ a: 'is needed', b: 'fehlt' });
  });

  it("on a container words its own issues, and not its members'", () => {
    const own = {
      type: 'own',
      required: 'own',
      duplicate: (issue) => `own at ${issue.path}`,
      unexpected: 'own',
    };
    const required = {
      l: s.list(s.integer(), { unique: true }).messages(own),
      o: s.object({ required: { n: s.integer() } }).messages(own),
    };
    const error = refusal(() => fromJson({ l: [1, 1, 'x'], o: { x: 1 } }, { required }));
    expect(messagesOf(error)).to.deep.equal([
      'own at l,1',
      'must be a whole number',
      'is required',
      'own',
    ]);
  });

  it('reaches a lookup, and the reasons of anyOf()', async () => {
    const team = s
      .integer()
      .messages({ not_found: 'is no team' })
      .lookup(() => null);
    const lost = s.ParsedInput.from({ team: [1] }).validateAsync({
      required: { team: s.list(team) },
    });
    expect((await rejection(lost)).message).to.equal('team.0 is no team');
    expect(
      refusal(() => fromJson({ a: 'long' }, { required: { a: s.anyOf([name]) } })).message,
    ).to.include('is over 3');
  });
});
