import { expect } from 'chai';
import { RawInput } from 'safe-input';
import { FORM, JSON_TYPE, XML, latin1, parseFault, tree } from '../support/requests.ts';

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const windows1252 = (text) => latin1(text.replace('€', '\x80'));
const declaring = (charset) => `<?xml version="1.0" encoding="${charset}"?><o><a>é€</a></o>`;

describe('charsets', () => {
  const bodies = { [JSON_TYPE]: '{\n"a":"é€"}\n', [FORM]: 'a=é€\n', [XML]: '<o>\n<a>é€</a></o>\n' };
  for (const [type, text] of Object.entries(bodies)) {
    const savings = {
      'a byte-order mark': [type, `\ufeff${text}`],
      'a mark that overrules the header': [`${type}; charset=iso-8859-1`, `\ufeff${text}`],
      CRLF: [type, text.replaceAll('\n', '\r\n')],
      'UTF-16LE': [type, utf16le(`\ufeff${text}`)],
      'UTF-16BE': [`${type}; charset=utf-16`, utf16be(`\ufeff${text}`)],
      'UTF-16 without a mark': [`${type}; charset=UTF-16`, utf16be(text)],
      'windows-1252': [`${type};CHARSET="Windows-1252"`, windows1252(text)],
    };
    for (const [how, [contentType, bytes]] of Object.entries(savings)) {
      it(`reads ${type} with ${how}`, () => {
        expect(tree(contentType, bytes)).to.deep.equal({ a: 'é€' });
      });
    }

    it(`refuses ${type} in bytes or a charset that it cannot read`, () => {
      expect(parseFault(type, windows1252(text))).to.equal('parse bad_bytes');
      expect(parseFault(`${type}; charset=us-ascii`, text)).to.equal('parse bad_bytes');
      expect(parseFault(`${type}; charset=utf-7`, text)).to.equal('unsupported charset');
      expect(parseFault(`${type}; charset=utf-8; charset=gbk`, text)).to.equal('parse syntax');
    });

    it(`applies no charset to ${type} in a string`, () => {
      const raw = new RawInput(text, { contentType: `${type}; charset=shift_jis` });
      expect(raw.parse().unvalidated).to.deep.equal({ a: 'é€' });
    });
  }

  it('goes by the XML declaration only after the header', () => {
    expect(tree(XML, windows1252(declaring('windows-1252'))).a).to.equal('é€');
    expect(tree(`${XML}; charset=utf-8`, declaring('windows-1252')).a).to.equal('é€');
  });

  it('passes over a declaration of UTF-16 for 8-bit bytes', () => {
    expect(tree(XML, declaring('utf-16')).a).to.equal('é€');
  });

  it('is as strict with a long body as with a short one', () => {
    const long = `\ufeffé表😀${'x'.repeat(5000)}`;
    expect(tree(JSON_TYPE, `\ufeff"${long}"`)).to.equal(long);
    for (const bad of ['\xe9', '\xed\xa0\x80', '\xc0\x80', '\xf4\x90\x80\x80']) {
      const body = Buffer.concat([Buffer.from(`"${long}`), latin1(`${bad}"`)]);
      expect(parseFault(JSON_TYPE, body)).to.equal('parse bad_bytes');
    }
  });

  it('reads multi-byte legacy charsets', () => {
    expect(tree(`${FORM}; charset=shift_jis`, 'a=%95%5C').a).to.equal('表');
    expect(tree(`${FORM}; charset=euc-kr`, 'a=%81A').a).to.equal('갂');
  });
});
