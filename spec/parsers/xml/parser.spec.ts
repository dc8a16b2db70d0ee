import { expect } from 'chai';
import { SpecError, xmlParser } from 'safe-input';
import { XML, parse, parseFault, refusal, tree } from '../../support/requests.ts';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

describe('the XML parser', () => {
  const readings = {
    '<o id="7">\n <a>007</a>\n <a> x </a>\n <b/>\n</o>': { id: '7', a: ['007', ' x '], b: '' },
    '<o><m cur="EUR">9.5</m></o>': { m: { cur: 'EUR', '#text': '9.5' } },
    '<o><a>&#65;&amp;#65;&lt;<![CDATA[&lt;<?]]></a></o>': { a: 'A&#65;<&lt;<?' },
    '<o a="x\ny&#10;z>"><b>1\r\n2\r3&#13;</b></o>': { a: 'x y\nz>', b: '1\n2\n3\r' },
    "<o><a>x<!-- ' -->y<?p it's?>z</a></o>": { a: 'xyz' },
    '<p:o xmlns:p="urn:p" xmlns:q="urn:q" p:a="1" q:a="2"/>': { a: '1', 'q:a': '2' },
    [`<o ${XSI} i:type="T"><a i:nil="true"/><b i:nil="0">x</b></o>`]: { a: null, b: 'x' },
    '<o><toString/><prototype>1</prototype></o>': { toString: '', prototype: '1' },
    '<o><a\u1680b>\ufeff</a\u1680b></o>': { 'a\u1680b': '\ufeff' },
  };
  for (const [body, data] of Object.entries(readings)) {
    it(`reads ${JSON.stringify(body)}`, () => expect(tree(XML, body)).to.deep.equal(data));
  }

  const refusals = {
    'parse syntax': [
      '<a/><b/>',
      '<a/>junk',
      '<a>&nope;</a>',
      '<a>&#0;</a>',
      '<a><b></a>',
      '<a b="1" b="2"/>',
      '<!DOCTYPE a><a/>',
      '<?xml version="1.1"?><a/>',
      '<a>\u0001</a>',
      ' ',
      '<a>]]></a>',
    ],
    'format shape': ['<o>text<a/></o>', `<o ${XSI}><a i:nil="true">x</a></o>`],
    'format forbidden_key': ['<o><__proto__/></o>', '<o p:__proto__="1"/>'],
  };
  for (const [fault, bodies] of Object.entries(refusals)) {
    it(`refuses with ${fault}`, () => {
      for (const body of bodies) expect(parseFault(XML, body), body).to.equal(fault);
    });
  }

  it('gives the position of a fault', () => {
    expect(refusal(() => parse(XML, '<o>\n<a></b></o>')).issues[0].params.line).to.equal(2);
  });

  it('takes a DOCTYPE that declares nothing itself, when asked to', () => {
    const options = { parser: xmlParser({ doctype: 'ignore' }) };
    for (const doctype of [
      'cXML SYSTEM "http://xml.example/cXML.dtd"',
      `o PUBLIC "-//A//B" 'a>b[<?<!--"'`,
      'o SYSTEM "o.dtd"[]',
      'o',
    ]) {
      const body = `<?xml version="1.0"?><!-- 😀\r\n --><!DOCTYPE ${doctype}>\n<o><a>1</a></o>`;
      expect(tree(XML, body, options), doctype).to.deep.equal({ a: '1' });
      expect(refusal(() => parse(XML, body)).message).to.contain("doctype: 'ignore'");
    }
    for (const body of [
      '<!DOCTYPE o [<!ENTITY e "v">]><o/>',
      '<!DOCTYPE o SYSTEM "o.dtd" [<!ATTLIST o a CDATA "1">]><o/>',
      '<!DOCTYPE o SYSTEM "o.dtd" [%p;]><o/>',
      '<!DOCTYPE o SYSTEM "o.dtd"><o>&nbsp;</o>',
      '<!DOCTYPE o SYSTEM><o/>',
      '<!DOCTYPE o><!DOCTYPE o><o/>',
      '<o><!DOCTYPE o></o>',
    ]) {
      expect(parseFault(XML, body, options), body).to.equal('parse syntax');
    }
  });

  it('takes any of a list of roots', () => {
    const options = { parser: xmlParser({ root: ['Invoice', 'CreditNote'] }) };
    expect(tree(XML, '<CreditNote a="1"/>', options)).to.deep.equal({ a: '1' });
    expect(refusal(() => parse(XML, '<Order/>', options)).message).to.equal(
      'The root element must be named "Invoice" or "CreditNote"',
    );
  });

  it('refuses options that it does not know', () => {
    for (const options of [{ root: [] }, { root: [1] }, { doctype: true }]) {
      expect(() => xmlParser(options)).to.throw(SpecError, 'xmlParser()');
    }
  });

  it("checks the root's name when asked to", () => {
    const parser = xmlParser({ root: 'order' });
    expect(tree(XML, '<p:order a="1"/>', { parser })).to.deep.equal({ a: '1' });
    expect(parseFault(XML, '<invoice/>', { parser })).to.equal('format shape');
  });
});
