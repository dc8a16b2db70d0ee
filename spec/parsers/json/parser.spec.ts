import { expect } from 'chai';
import { integer, text } from 'safe-input';
import { JSON_TYPE, faults, parse, parseFault, refusal, tree } from '../../support/requests.ts';

describe('the JSON parser', () => {
  it('parses any value', () => {
    for (const text of ['null', '1', '"a"', '[]', '{"constructor":{"toString":1},"":2}']) {
      expect(JSON.stringify(tree(JSON_TYPE, text))).to.equal(text);
    }
  });

  it('refuses what RFC 8259 does not allow', () => {
    for (const text of [' ', '{a:1}', "'a'", '[1,]', '01', '1.', 'NaN', '{} {}', '"\n"', '"\\x"']) {
      expect(parseFault(JSON_TYPE, text), text).to.equal('parse syntax');
    }
  });

  it('gives the position of a fault', () => {
    expect(refusal(() => parse(JSON_TYPE, '{\n  "a": 1\n  "b": 2\n}')).message).to.equal(
      'Malformed JSON at line 3, column 3: expected "," or "}"',
    );
  });

  it('refuses a repeated key by name, however it is spelled', () => {
    const texts = ['{"a":1,"a":1}', '{"a":1,"\\u0061" :2}', '[{"x":"\\":","a":{"b":1},"a":0}]'];
    for (const text of texts) {
      expect(refusal(() => parse(JSON_TYPE, text)).message, text).to.include('"a" is repeated');
    }
  });

  it('takes one key in two objects, and text that looks like a key', () => {
    const data = { a: { a: '"a":"a":' }, b: [{ a: 1 }, { a: 1 }], c: ':' };
    expect(tree(JSON_TYPE, JSON.stringify(data))).to.deep.equal(data);
  });

  it('notices the shortest losses that there are', () => {
    expect(parseFault(JSON_TYPE, '{"":0,"":0}')).to.equal('parse repeated_key');
    expect(faults(JSON_TYPE, '{"n":1e-999}', { required: { n: integer() } })).to.deep.equal([
      'n inexact',
    ]);
  });

  it('notices a rounded number wherever it stands', () => {
    const spec = { required: { a: text(), n: integer() } };
    for (let offset = 0; offset < 40; offset++) {
      const body = `{"a":"${'1x'.repeat(20).slice(offset)}","n":9007199254740990.5}`;
      expect(faults(JSON_TYPE, body, spec), body).to.deep.equal(['n inexact']);
    }
  });

  it('refuses __proto__, however it is spelled', () => {
    for (const text of ['{"__proto__":1}', '[{"\\u005f_proto__":{}}]']) {
      expect(parseFault(JSON_TYPE, text), text).to.equal('format forbidden_key');
    }
  });
});
