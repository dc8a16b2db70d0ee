import { expect } from 'chai';
import { FORM, JSON_TYPE, latin1, parseFault, tree } from '../support/requests.ts';

describe('the Content-Type header', () => {
  it('may hold parameters with no "=", which are skipped', () => {
    for (const extra of ['; text/html', ';;', '; utf-8 ', '; "x"']) {
      for (const type of [
        `${FORM}${extra}; charset=latin1`,
        `${FORM}; charset="latin1" ${extra}`,
      ]) {
        expect(tree(type, latin1('a=é')), type).to.deep.equal({ a: 'é' });
      }
    }
  });

  it('matches no parser unless it is one media type', () => {
    const types = [
      'text/plain, application/x+json',
      'text/plain application/x+json',
      'a/b/c+json',
      `${JSON_TYPE}; a=b, text/html`,
      `${JSON_TYPE}; a="b",text/html`,
    ];
    for (const type of types) {
      expect(parseFault(type, '{}'), type).to.equal('unsupported media_type');
    }
  });

  it('may repeat itself, or hold a comma in a parameter', () => {
    const types = [`${JSON_TYPE}, ${JSON_TYPE}`, `${JSON_TYPE}; a="b, c/d"`, `${JSON_TYPE}; a=b,c`];
    for (const type of types) expect(tree(type, '{}'), type).to.deep.equal({});
  });
});
