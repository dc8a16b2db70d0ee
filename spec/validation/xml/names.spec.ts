import { expect } from 'chai';
import * as s from 'safe-input';
import {
  XML,
  brief,
  faults,
  parse,
  read,
  refusal,
  rejection,
  tree,
} from '../../support/requests.ts';
import { XSI } from '../../support/xml.ts';

const NAMESPACES = `xmlns:x="urn:x" xmlns:y="urn:y" xmlns:i="${XSI}"`;
const xml = (content, attributes = '') => `<o ${NAMESPACES} ${attributes}>${content}</o>`;
const messageOf = (body, spec) => refusal(() => parse(XML, body).validate(spec)).message;

/** The members of the root, and the same members one level down, must be read alike. */
function atAnyDepth(spec, content, attributes = '') {
  const outcomeOf = (body, whole) => {
    const { left, right } = parse(XML, body).tryValidate(whole);
    return left ? brief(left).map((issue) => issue.replace(/^v\./, '')) : s.unseal(right);
  };
  const atRoot = outcomeOf(xml(content, attributes), spec);
  const others = [
    outcomeOf(xml(`<v ${attributes}>${content}</v>`), { required: { v: s.object(spec) } }),
    outcomeOf(xml(content, attributes), { required: { v: s.object(spec).from('document') } }),
  ];
  for (const other of others) expect(other.v ?? other).to.deep.equal(atRoot);
  return atRoot;
}

describe('names in XML', () => {
  const lines = { required: { Line: s.list(s.integer()) } };
  const title = { required: { title: s.text() } };

  describe('of different namespaces', () => {
    const both = '<x:Line>9</x:Line><Line>1</Line><y:Line>8</y:Line><Line>2</Line>';

    it('are never one list, and the others are undeclared under the name as it was written', () => {
      expect(atAnyDepth(lines, both)).to.deep.equal(['x:Line unexpected', 'y:Line unexpected']);
      expect(tree(XML, xml(both))).to.deep.equal({
        Line: ['1', '2'],
        'x:Line': '9',
        'y:Line': '8',
      });
    });

    for (const leniency of [
      { unknown: 'ignore' },
      { ignore: ['x:Line', 'y:Line'] },
      { ignore: [/^[xy]:/] },
      { ignore: ['{urn:x}Line', '{urn:y}Line'] },
    ]) {
      it(`leave the field those of the parent's namespace under ${String(Object.values(leniency))}`, () => {
        expect(atAnyDepth({ ...lines, ...leniency }, both)).to.deep.equal({ Line: [1, 2] });
      });
    }

    it("are an issue if none is in the parent's namespace", () => {
      const content = '<x:Line>9</x:Line><y:Line>8</y:Line>';
      expect(atAnyDepth({ ...lines, unknown: 'ignore' }, content)).to.deep.equal(['Line several']);
      expect(messageOf(xml(content), lines)).to.contain("none of which is its parent's");
    });

    it('are told apart by namespace, whatever their prefixes', () => {
      const content =
        '<x:Line>1</x:Line><Line xmlns="urn:x">2</Line><y:Line xmlns:y="urn:x">3</y:Line>';
      expect(atAnyDepth(lines, content)).to.deep.equal({ Line: [1, 2, 3] });
      const alike = '<a xmlns="urn:1">1</a><a>2</a><x:a>3</x:a><x:a xmlns:x="urn:2">4</x:a>';
      expect(tree(XML, xml(alike))).to.deep.equal({
        a: '2',
        '{urn:1}a': '1',
        'x:a': '3',
        '{urn:2}a': '4',
      });
    });

    it('keep a key each, however long their namespaces are', () => {
      const long = ['', 1, 2].map(
        (end) => `<a xmlns="${end && 'u'.repeat(5000) + end}">${end}</a>`,
      );
      const data = tree(XML, xml(long.join('')));
      expect(Object.values(data)).to.deep.equal(['', '1', '2']);
      expect(Object.keys(data).join().length).to.be.below(500);
    });

    it('are separate entries of a record, and of `rest`', () => {
      const wanted = { Line: [1, 2], 'x:Line': [9], 'y:Line': [8] };
      const numbers = s.list(s.integer());
      for (const field of [s.record(numbers), s.object({ ...lines, rest: numbers })]) {
        expect(read(XML, xml(both), { required: { v: field.from('document') } }).v).to.deep.equal(
          wanted,
        );
      }
    });

    it('are kept apart in a wrapper', () => {
      const spec = { required: { ids: s.list(s.integer(), { element: 'id' }) } };
      const content = '<ids><id>1</id><x:id>9</x:id></ids>';
      expect(atAnyDepth(spec, content)).to.deep.equal(['ids.x:id unexpected']);
      expect(atAnyDepth({ ...spec, unknown: 'ignore' }, content)).to.deep.equal({ ids: [1] });
      expect(atAnyDepth(spec, '<ids><x:id/><y:id/></ids>')).to.deep.equal(['ids.id several']);
    });

    it('are all ignored under their local name', () => {
      expect(atAnyDepth({ optional: {}, ignore: ['Line'] }, both)).to.deep.equal({});
    });
  });

  describe('that stand alone', () => {
    it('match by local name, under any prefix', () => {
      expect(atAnyDepth(title, '<x:title>a</x:title>')).to.deep.equal({ title: 'a' });
      expect(atAnyDepth({ ...title, ignore: [/^x/, /./] }, '<x:title>a</x:title>')).to.deep.equal({
        title: 'a',
      });
    });

    it('are ignored by the name as it was written, too', () => {
      const spec = { optional: title.required, ignore: ['x:title', 'y:other'] };
      expect(atAnyDepth(spec, '<x:title>a</x:title><y:other/>')).to.deep.equal({ title: null });
    });

    it('stay with their field under a pattern that is meant for JSON-LD or OData', () => {
      const spec = { optional: { id: s.text() }, ignore: [/^@/, '@id'] };
      expect(atAnyDepth(spec, '', 'id="1" other="2"')).to.deep.equal({ id: '1' });
    });

    it('go to a field that asks for their kind, whatever is ignored', () => {
      const caption = s.text().xml({ name: 'title', namespace: 'urn:x' });
      const key = s.text().xml({ name: 'id', attribute: true });
      const spec = { optional: { caption, key }, ignore: [/^x:/, /^@/, 'id'] };
      expect(atAnyDepth(spec, '<x:title>a</x:title><x:b/><id/>', 'id="1"')).to.deep.equal({
        caption: 'a',
        key: '1',
      });
    });

    it("are not ignored for their prefix in their parent's namespace", () => {
      const body = '<x:o xmlns:x="urn:x"><x:title>a</x:title></x:o>';
      expect(read(XML, body, { ...title, ignore: [/:/] })).to.deep.equal({ title: 'a' });
    });

    it('go to a field that has the name as it was written', () => {
      const spec = { optional: { title: s.text(), 'x:title': s.text() } };
      expect(atAnyDepth(spec, '<x:title>a</x:title>')).to.deep.equal({
        title: null,
        'x:title': 'a',
      });
    });
  });

  describe('of an attribute beside a child', () => {
    const sent = ['<id>2</id>', 'id="1"'];

    it('are an issue', () => {
      const spec = { required: { id: s.list(s.integer()) }, unknown: 'ignore' };
      expect(atAnyDepth(spec, ...sent)).to.deep.equal(['id several']);
      expect(messageOf(xml(...sent), spec)).to.contain('both as an attribute and as an element');
      expect(tree(XML, xml(...sent))).to.deep.equal({ id: '2', '@id': '1' });
    });

    it('are read as the spec says', () => {
      const [attribute, element] = [true, false].map((is) =>
        s.integer().xml({ name: 'id', attribute: is }),
      );
      expect(atAnyDepth({ required: { attribute, element } }, ...sent)).to.deep.equal({
        attribute: 1,
        element: 2,
      });
      expect(atAnyDepth({ required: { attribute, id: s.integer() } }, ...sent)).to.deep.equal({
        attribute: 1,
        id: 2,
      });
      expect(atAnyDepth({ required: { id: element } }, ...sent)).to.deep.equal(['@id unexpected']);
      expect(atAnyDepth({ required: { id: attribute } }, ...sent)).to.deep.equal(['id unexpected']);
      expect(atAnyDepth({ required: { id: s.integer() }, ignore: ['@id'] }, ...sent)).to.deep.equal(
        { id: 2 },
      );
    });

    it("leave the field the one that is the element's own", () => {
      const spec = { required: { id: s.integer() }, unknown: 'ignore' };
      expect(atAnyDepth(spec, '<id>2</id>', 'x:id="1"')).to.deep.equal({ id: 2 });
      expect(atAnyDepth(spec, '<x:id>2</x:id>', 'id="1"')).to.deep.equal({ id: 1 });
      expect(atAnyDepth(spec, '', 'xmlns="urn:d" x:id="2" id="1"')).to.deep.equal({ id: 1 });
    });
  });

  describe('as .xml() states them', () => {
    const currency = s.text({ min: 3 }).xml({ name: 'currencyID', attribute: true });
    const money = { required: { currency, amount: s.decimal().xml({ name: '#text' }) } };

    it('rename a field, in XML alone', () => {
      expect(atAnyDepth(money, '9.50', 'currencyID="EUR"')).to.deep.equal({
        currency: 'EUR',
        amount: '9.50',
      });
      const data = { currency: 'EUR', amount: '9.50' };
      expect(s.unseal(s.ParsedInput.from(data, { textual: true }).validate(money))).to.deep.equal(
        data,
      );
    });

    it("give issues under the sender's name", async () => {
      expect(atAnyDepth(money, 'x', 'currencyID="E"')).to.deep.equal([
        'currencyID too_short',
        '#text format',
      ]);
      expect(atAnyDepth(money, '1', 'currency="EUR"')).to.deep.equal([
        'currencyID required',
        'currency unexpected',
      ]);
      expect(messageOf(xml('1', 'currencyId="EUR"'), money)).to.contain(
        'did you mean "currencyID"',
      );
      const ruled = {
        optional: { a: s.text(), b: s.text().xml({ name: 'B' }) },
        rules: [{ exactlyOne: ['a', 'b'] }],
      };
      expect(atAnyDepth(ruled, '<a>1</a><B>1</B>')).to.deep.equal(['B exactly_one']);
      const inner = {
        required: {
          user: s
            .text()
            .lookup(() => null)
            .xml({ name: 'UserID' }),
        },
      };
      const spec = { required: { ...inner.required, v: s.object(inner).xml({ name: 'V' }) } };
      const body = xml('<UserID>1</UserID><V><UserID>1</UserID></V>');
      expect(brief(await rejection(parse(XML, body).validateAsync(spec)))).to.deep.equal([
        'UserID not_found',
        'V.UserID not_found',
      ]);
    });

    it('may swap two names', () => {
      const spec = {
        required: { a: s.integer().xml({ name: 'b' }), b: s.text().xml({ name: 'a' }) },
      };
      expect(atAnyDepth(spec, '<a>x</a><b>1</b>')).to.deep.equal({ a: 1, b: 'x' });
      expect(atAnyDepth(spec, '<a>x</a><b>y</b>')).to.deep.equal(['b format']);
    });

    it('hold to a namespace, under any prefix', () => {
      const spec = { required: { title: s.text().xml({ namespace: 'urn:x' }) } };
      expect(atAnyDepth(spec, '<q:title xmlns:q="urn:x">a</q:title>')).to.deep.equal({
        title: 'a',
      });
      expect(atAnyDepth(spec, '<title xmlns="urn:x">a</title>')).to.deep.equal({ title: 'a' });
      expect(atAnyDepth(spec, '<y:title>a</y:title>')).to.deep.equal([
        'title required',
        'y:title unexpected',
      ]);
      expect(messageOf(xml('<title>a</title>'), spec)).to.contain('in the namespace "urn:x"');
      const none = { required: { title: s.text().xml({ namespace: '' }) } };
      expect(atAnyDepth(none, '<title xmlns="">a</title>', 'xmlns="urn:d"')).to.deep.equal({
        title: 'a',
      });
    });

    it('give an unprefixed attribute no namespace, and know the prefix xml', () => {
      const lang = s.text().xml({ namespace: 'http://www.w3.org/XML/1998/namespace' });
      expect(atAnyDepth({ required: { lang } }, '', 'xml:lang="de"')).to.deep.equal({ lang: 'de' });
      const spec = { optional: { a: s.text().xml({ namespace: 'urn:d' }) }, unknown: 'ignore' };
      expect(atAnyDepth(spec, '', 'xmlns="urn:d" a="1"')).to.deep.equal({ a: null });
    });

    it('take a node from a field that says less', () => {
      const media = s.text({ min: 1 }).xml({ name: 'title', namespace: 'urn:x' });
      const spec = { optional: { ...title.required, media } };
      expect(atAnyDepth(spec, '<x:title>b</x:title><title>a</title>')).to.deep.equal({
        title: 'a',
        media: 'b',
      });
      expect(atAnyDepth(spec, '<x:title>b</x:title>')).to.deep.equal({ title: null, media: 'b' });
      expect(atAnyDepth(spec, '<title/><x:title/><x:title/>')).to.deep.equal(['x:title several']);
    });

    it('count a namespace for more than a kind', () => {
      const byNamespace = s.text().xml({ name: 'a', namespace: 'urn:x' });
      const spec = { optional: { byNamespace, a: s.text().xml({ attribute: false }) } };
      expect(atAnyDepth(spec, '<x:a>1</x:a>')).to.deep.equal({ byNamespace: '1', a: null });
    });

    it('hold to an attribute or an element', () => {
      const only = (attribute) => ({ optional: { a: s.text().xml({ attribute }) } });
      expect(atAnyDepth(only(true), '<a>1</a>')).to.deep.equal(['a unexpected']);
      expect(atAnyDepth(only(false), '', 'a="1"')).to.deep.equal(['a unexpected']);
      expect(messageOf(xml('<a>1</a>'), only(true))).to.contain('send it as an attribute');
    });

    it('name the items of a list, from the list or from its item', () => {
      const stated = { name: 'tag', namespace: 'urn:x' };
      for (const tags of [s.list(s.text()).xml(stated), s.list(s.text().xml(stated))]) {
        const content = '<x:tag>a</x:tag><tag>no</tag><x:tag>b</x:tag>';
        expect(atAnyDepth({ required: { tags }, unknown: 'ignore' }, content)).to.deep.equal({
          tags: ['a', 'b'],
        });
      }
      const ids = s
        .list(s.integer().xml({ namespace: 'urn:x' }), { element: 'id' })
        .xml({ name: 'Ids' });
      const content = '<Ids><id>9</id><x:id>1</x:id></Ids>';
      expect(atAnyDepth({ required: { ids }, unknown: 'ignore' }, content)).to.deep.equal({
        ids: [1],
      });
    });

    it('add up over several calls, and pass through lazy()', () => {
      const a = s.lazy(() => s.text().xml({ name: 'b' })).xml({ attribute: true });
      expect(atAnyDepth({ required: { a }, unknown: 'ignore' }, '<b>2</b>', 'b="1"')).to.deep.equal(
        { a: '1' },
      );
    });

    it('are held to by the root, a branch and an entry, whose name no field chooses', () => {
      const order = s.object({}).xml({ name: 'o', namespace: 'urn:x' });
      const whole = (field) => ({ required: { v: field.from('document') } });
      for (const field of [order, s.anyOf([order])]) {
        expect(read(XML, '<o xmlns="urn:x"/>', whole(field))).to.deep.equal({ v: {} });
        expect(messageOf('<o/>', whole(field))).to.contain(
          'must be the element "o" in the namespace "urn:x"',
        );
        expect(messageOf('<p xmlns="urn:x"/>', whole(field))).to.contain('must be the element "o"');
      }
      const entries = whole(s.record(s.text().xml({ namespace: 'urn:x' })));
      expect(faults(XML, xml('<x:a>1</x:a><b>2</b>'), entries)).to.deep.equal(['b type']);
    });

    it('do not let `rest` replace a renamed field', () => {
      const v = s.object({ required: { a: s.text().xml({ name: 'A' }) }, rest: s.text() });
      expect(faults(XML, xml('<v><A>1</A><a>2</a></v>'), { required: { v } })).to.deep.equal([
        'v.a unexpected',
      ]);
    });

    it('apply to the tag of a variant, if one branch declares it so', () => {
      const kind = s.text().xml({ name: 'type', attribute: true });
      const v = s.variant('kind', { a: s.object({}), b: s.object({ required: { kind } }) });
      expect(
        read(XML, xml('<v type="a"/><v type="b"/>'), { required: { v: s.list(v) } }).v,
      ).to.deep.equal([{ kind: 'a' }, { kind: 'b' }]);
      expect(faults(XML, xml('<v type="c"/>'), { required: { v } })).to.deep.equal([
        'v.type one_of',
      ]);
    });

    it('apply to the tag of a variant, if `otherwise` declares it so', () => {
      const otherwise = s.object({ required: { kind: s.text().xml({ name: 'type' }) } });
      const v = s.variant('kind', { a: s.object({}) }, { otherwise });
      expect(read(XML, xml('<v type="a"/>'), { required: { v } }).v).to.deep.equal({ kind: 'a' });
    });

    it('are refused where they could never match', () => {
      const used = (field) => () => parse(XML, '<o/>').validate({ optional: { field: field() } });
      for (const field of [
        () => s.text().xml({ prefix: 'x' }),
        () => s.text().xml({ name: '' }),
        () => s.text().xml({ name: 'x:title' }),
        () => s.text().xml({ namespace: 1 }),
        () => s.text().xml({ attribute: 'yes' }),
        () => s.text().xml({ name: '#text', attribute: true }),
        () => s.object({}).xml({ attribute: true }),
        () => s.list(s.object({})).xml({ attribute: true }),
        () => s.list(s.text().xml({ name: 'a' }), { element: 'b' }),
        () => s.list(s.text().xml({ name: 'a' })).xml({ name: 'b' }),
      ]) {
        expect(used(field), String(field)).to.throw(s.SpecError, '.xml()');
      }
    });
  });

  describe('as values', () => {
    const named = { required: { '#name': s.text(), '#namespace': s.text() } };

    it("give an element's own name and namespace, where they are declared", () => {
      const body = '<x:o xmlns:x="urn:x"><x:a/><b>1</b></x:o>';
      const b = s.object({ required: { ...named.required, '#text': s.integer() } });
      expect(
        read(XML, body, { required: { ...named.required, a: s.object(named), b } }),
      ).to.deep.equal({
        '#name': 'o',
        '#namespace': 'urn:x',
        a: { '#name': 'a', '#namespace': 'urn:x' },
        b: { '#name': 'b', '#namespace': '', '#text': 1 },
      });
    });

    it('serve two kinds of document on one URL', () => {
      const document = s.variant('#name', {
        Invoice: s.object({ required: { ID: s.text() } }),
        CreditNote: s.object({}).xml({ namespace: 'urn:c' }),
      });
      const spec = { required: { v: document.from('document') } };
      expect(read(XML, '<Invoice><ID>1</ID></Invoice>', spec).v).to.deep.equal({
        '#name': 'Invoice',
        ID: '1',
      });
      expect(read(XML, '<c:CreditNote xmlns:c="urn:c"/>', spec).v).to.deep.equal({
        '#name': 'CreditNote',
      });
      expect(faults(XML, '<CreditNote/>', spec)).to.deep.equal(['type']);
      expect(faults(XML, '<Order/>', spec)).to.deep.equal(['#name one_of']);
    });

    it('choose a branch by namespace', () => {
      const v = s.variant('#namespace', { 'urn:x': s.object({}), 'urn:y': s.object({}) });
      expect(read(XML, xml('<y:v/>'), { required: { v } }).v).to.deep.equal({
        '#namespace': 'urn:y',
      });
    });

    it('refuse a namespace so long that its copies would outgrow the document', () => {
      expect(read(XML, `<o xmlns="${'u'.repeat(255)}"/>`, named)['#namespace']).to.have.length(255);
      expect(faults(XML, `<o xmlns="${'u'.repeat(256)}"/>`, named)).to.deep.equal([
        '#namespace too_long',
      ]);
    });

    const payment = (options) =>
      s.variant('xsi:type', { '{urn:x}Card': s.object({}), 'y:Cash': s.object({}) }, options);
    const typeOf = (element, field = payment()) =>
      read(XML, xml(element), { required: { v: field } }).v['xsi:type'];

    it('match xsi:type under any prefix of its namespace', () => {
      expect(typeOf('<v i:type="x:Card"/>')).to.equal('{urn:x}Card');
      expect(typeOf('<v i:type=" q1:Card " xmlns:q1="urn:x"/>')).to.equal('{urn:x}Card');
      expect(typeOf('<v i:type="Card" xmlns="urn:x"/>')).to.equal('{urn:x}Card');
      const declared = s.object({ required: { 'xsi:type': s.oneOf(['{urn:x}Card']) } });
      expect(typeOf('<v i:type="x:Card"/>', declared)).to.equal('{urn:x}Card');
    });

    it('leave any other xsi:type as it was written', () => {
      expect(typeOf('<v i:type="y:Cash"/>')).to.equal('y:Cash');
      const open = payment({ otherwise: s.object({}) });
      expect(typeOf('<v i:type="y:Card"/>', open)).to.equal('y:Card');
      expect(typeOf('<v i:type="x:Card"/>', open)).to.equal('{urn:x}Card');
      expect(faults(XML, xml('<v i:type="Card"/>'), { required: { v: payment() } })).to.deep.equal([
        'v.xsi:type one_of',
      ]);
    });
  });
});
