import { expect } from 'chai';
import { email, integer, list, object, oneOf, record, text } from 'safe-input';
import { JSON_TYPE, fromJson, parse, refusal, times } from '../support/requests.ts';

const spec = {
  required: { name: text(), lines: list(object({ required: { sku: text({ min: 2 }) } })) },
  optional: { age: integer({ min: 13 }), email: email(), plan: oneOf(['free']) },
};
const valid = { name: 'Zoë', lines: [] };
const errorOf = (data, against = spec) => refusal(() => fromJson(data, against));

describe('InputError', () => {
  it('lists every fault at once', () => {
    const error = errorOf({ lines: [{ sku: 'ok' }, { sku: 'x' }], age: 7, emial: 'a' });
    expect(error).to.include({ code: 'multiple', status: 422, truncated: false });
    expect(error.missing).to.deep.equal(['name']);
    expect(error.invalid).to.deep.equal(['lines.1.sku', 'age']);
    expect(error.unexpected).to.deep.equal(['emial']);
    expect(error.message).to.equal(
      'name is required; lines.1.sku must have at least 2 characters; age must be at least 13; ' +
        'emial is not expected; did you mean "email"?',
    );
  });

  it('takes its code from the one kind of fault that it has', () => {
    const sent = [{ lines: [] }, { ...valid, age: 1 }, { ...valid, x: 1 }];
    const codes = sent.map((data) => errorOf(data).code);
    expect(codes).to.deep.equal(['missing', 'invalid', 'unexpected']);
  });

  it('describes an issue as data', () => {
    expect(errorOf({ ...valid, age: 7 }).issues).to.deep.equal([
      {
        kind: 'invalid',
        path: ['age'],
        source: 'body',
        code: 'too_small',
        message: 'must be at least 13',
        params: { min: 13 },
      },
    ]);
  });

  it('writes an RFC 9457 document with JSON Pointers', () => {
    const error = errorOf({ m: { 'a/b~ é': 'x' } }, { required: { m: record(integer()) } });
    const problem = error.toProblem();
    expect(problem).to.include({ type: 'about:blank', status: 422, code: 'invalid' });
    expect(problem.errors[0]).to.include({ pointer: '#/m/a~1b~0%20%C3%A9', code: 'type' });
  });

  it('takes the messages of another language by code', () => {
    const messages = { too_small: 'muss mindestens {min} sein', required: ({ path }) => path[0] };
    const { errors } = errorOf({ lines: [], age: 1, x: 1 }).toProblem({ messages });
    const details = errors.map(({ detail }) => detail);
    expect(details).to.deep.equal(['name', 'muss mindestens 13 sein', 'is not expected']);
  });

  it('never repeats a submitted value', () => {
    const secret = 'hunter2';
    const error = errorOf({
      name: [secret],
      lines: secret,
      email: secret,
      plan: secret,
      x: secret,
    });
    const malformed = refusal(() => parse(JSON_TYPE, `{"a": ${secret}}`));
    expect(error.issues).to.have.length(5);
    expect(JSON.stringify([error.toProblem(), malformed.toProblem()])).not.to.include(secret);
  });

  it('shortens submitted names, and keeps them on one line', () => {
    const error = errorOf({ ...valid, ['a\n\u001b\u2028\u202e'.repeat(1000)]: 1 });
    expect(error.message + error.unexpected.join()).to.match(/^[ -~…]{1,800}$/);
  });

  it('says when issues were left out', () => {
    const error = errorOf({ ...valid, lines: times(500, () => ({})) });
    expect(error.issues).to.have.length(100);
    expect(error.message).to.include('left out');
    expect(error.toProblem().truncated).to.equal(true);
    expect(errorOf({ ...valid, lines: times(100, () => ({})) }).truncated).to.equal(false);
  });

  it('has a stack trace when it is thrown', () => {
    expect(errorOf({}).stack).to.include('input-error.spec');
  });

  it('gives a message for each input of a form, as plain data', () => {
    const tags = list(text({ min: 2 }));
    const error = errorOf({ lines: [{}], tags: ['ok', 'x'] }, { ...spec, optional: { tags } });
    expect(error.fieldErrors({ messages: { required: 'fehlt' } })).to.deep.equal({
      name: 'fehlt',
      'lines[0][sku]': 'fehlt',
      'tags[1]': 'must have at least 2 characters',
      tags: 'must have at least 2 characters',
    });
  });

  it('says so when JSON is sent as a form, and does not repeat it', () => {
    const error = refusal(() =>
      parse('application/x-www-form-urlencoded', '{"pin":"1234"}').validate({ required: {} }),
    );
    expect(error.message).to.equal(
      'the body looks like JSON, but its Content-Type is that of a form',
    );
  });
});
