import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { checkEngine, encode, validInputs } from 'safe-input/testing';
import { sample } from '../../support/property.ts';
import { XML, read } from '../../support/requests.ts';
import { XSI, elementsOf } from '../../support/xml.ts';

const rootOf = (spec, data, options) => elementsOf(encode(spec, data, 'xml', options).body);
const element = (uri, local, children = [], attributes = []) => ({
  uri,
  local,
  attributes,
  children,
});

describe('encode(), as XML', () => {
  const total = s.object({
    required: {
      currency: s.text().xml({ name: 'currencyID', attribute: true }),
      amount: s.decimal().xml({ name: '#text' }),
    },
  });

  it('writes each field where .xml() says, and the others in the namespace of their parent', () => {
    const order = s.object({
      required: {
        total: total.xml({ name: 'Total', namespace: 'urn:b' }),
        tags: s.list(s.text(), { separator: ' ' }).xml({ attribute: true, namespace: 'urn:b' }),
        note: s.text(),
        plain: s.text().xml({ namespace: '' }),
      },
    });
    const spec = {
      required: { order: order.xml({ name: 'Order', namespace: 'urn:a' }).from('document') },
    };
    const data = {
      total: { currency: 'EUR', amount: '9.5' },
      tags: ['a', 'b'],
      note: 'n',
      plain: 'p',
    };
    expect(rootOf(spec, { order: data })).to.deep.equal(
      element(
        'urn:a',
        'Order',
        [
          element('urn:b', 'Total', ['9.5'], [{ uri: '', local: 'currencyID', value: 'EUR' }]),
          element('urn:a', 'note', ['n']),
          element('', 'plain', ['p']),
        ],
        [{ uri: 'urn:b', local: 'tags', value: 'a b' }],
      ),
    );
  });

  it("writes an element's own name, namespace and type", () => {
    const named = s.object({ required: { '#namespace': s.text(), 'xsi:type': s.text() } });
    const spec = { required: { v: s.variant('#name', { Invoice: named }).from('document') } };
    const v = { '#name': 'Invoice', '#namespace': 'urn:a', 'xsi:type': '{urn:pay}Card' };
    const type = { uri: XSI, local: 'type', value: { uri: 'urn:pay', local: 'Card' } };
    expect(rootOf(spec, { v })).to.deep.equal(element('urn:a', 'Invoice', [], [type]));
  });

  it('varies its prefixes and default namespaces with the data, and with nothing else', () => {
    const spec = { required: { n: s.integer().xml({ namespace: 'urn:a' }) } };
    const tagFor = (n) => /<input><(\S+)/.exec(encode(spec, { n }, 'xml').body)[1];
    const numbers = Array.from({ length: 30 }, (_, n) => n);
    expect([...new Set(numbers.map(tagFor))]).to.have.members(['n', 'ns1:n', 'ns2:n']);
    expect(numbers.map(tagFor)).to.deep.equal(numbers.map(tagFor));
  });

  it('refuses what XML cannot spell', () => {
    const attribute = s.text().xml({ name: 'a', attribute: true });
    for (const [required, data] of [
      [{ a: attribute }, { a: null }],
      [{ a: s.list(attribute) }, { a: ['1', '2'] }],
      [
        { a: attribute, b: attribute },
        { a: '1', b: '2' },
      ],
      [{ a: s.text().xml({ attribute: false }) }, { a: '1', '#text': '2' }],
    ]) {
      expect(() => encode({ required }, data, 'xml')).to.throw(s.SpecError, 'xml cannot carry');
    }
  });

  it("names the root as the spec's parser asks, so that checkEngine gets through", async () => {
    const spec = {
      route: 'POST /',
      parsers: [s.xmlParser({ root: ['a', 'b'] })],
      required: { total },
    };
    expect(rootOf(spec, {}).local).to.equal('a');
    expect(rootOf(spec, {}, { root: 'b' }).local).to.equal('b');
    const engine = new Engine({ endpoints: { it: { ...spec, execute: () => 1 } } });
    expect((await checkEngine(engine, { runs: 10, seed: 1 })).it.returned).to.equal(10);
  });

  it('is given every kind of document by validInputs()', () => {
    const document = s.variant('#name', {
      Invoice: s.object({ required: { total } }),
      Note: s.object({}),
    });
    const spec = { required: { v: document.from('document') } };
    const all = sample(validInputs(spec, { formats: ['xml'] }), 30);
    const names = all.map((data) => read(XML, encode(spec, data, 'xml').body, spec).v['#name']);
    expect([...new Set(names)]).to.have.members(['Invoice', 'Note']);
  });
});
