import { expect } from 'chai';
import * as s from 'safe-input';
import { de } from 'safe-input/locales';
import { FORM, refusal, read } from '../support/requests.ts';

const valueOf = (field, data) => field['~standard'].validate(data).value;
const messageOf = (field, data) => field['~standard'].validate(data).issues[0].message;

function sorts(field, taken, refused) {
  for (const text of taken) {
    it(`takes ${JSON.stringify(text.slice(0, 60))}`, () =>
      expect(valueOf(field, text)).to.equal(text));
  }
  for (const text of refused) {
    it(`refuses ${JSON.stringify(text.slice(0, 60))}`, () =>
      expect(valueOf(field, text)).to.equal(undefined));
  }
}

const DOMAINS = [
  'example.com',
  'a-1.B.example',
  'bücher.example',
  'xn--bcher-kva.example',
  '例子.测试',
  'उदाहरण.भारत',
  'col·legi.cat',
  'نامه\u200cای.com',
  `${'a'.repeat(63)}.com`,
];
const NO_DOMAINS = [
  ...[
    'localhost',
    'www.example,com',
    'example..com',
    '.example.com',
    'example.com.',
    '-a.com',
    'a-.com',
  ],
  ...[
    'example.com\u200b',
    'exa\u00admple.com',
    'a\ufe0f.com',
    'a\u200d.com',
    'ｅxample.com',
    '例子。测试',
    '😀.com',
  ],
  ...[
    'a_b.com',
    'ex%61mple.com',
    '192.0.2.1',
    'a.0x1',
    '[::1]',
    `${'ü'.repeat(60)}.com`,
    `${'a.'.repeat(126)}com`,
  ],
];

describe("url({ host: 'domain' })", () => {
  const hosted = (host) => `https://${host}/a?b=c@d`;
  sorts(
    s.url({ host: 'domain' }),
    [...DOMAINS.map(hosted), 'http://me:pw@example.com:8080#x', 'https://example.com'],
    [
      ...NO_DOMAINS.map(hosted),
      'https://https://example.com',
      'https://example.com:',
      'ftp://example.com',
      `https://${'a'.repeat(64)}.com`,
    ],
  );

  it('says what it wants, and is not the default', () => {
    expect(messageOf(s.url({ host: 'domain' }), 'http://a')).to.contain('domain name');
    expect(valueOf(s.url(), 'https://example..com')).to.equal('https://example..com');
    expect(() => s.url({ host: 'ip' })).to.throw(s.SpecError, 'host');
  });
});

describe('email({ international: true })', () => {
  sorts(
    s.email({ international: true }),
    [
      ...DOMAINS.map((domain) => `zoë@${domain}`),
      '用户@example.com',
      'राम.कुमार+x@example.com',
      'a@bücher.example',
      'a@b.c',
    ],
    [
      ...NO_DOMAINS.map((domain) => `zoë@${domain}`),
      'zoë',
      '@例子.测试',
      'zo ë@a.b',
      'zoë.@a.b',
      'zoë@a@b.c',
      'z\u200bë@a.b',
      'ë\ufe0f@a.b',
      'ë😀@a.b',
      'ｊｏｅ@a.b',
      '\u0301a@a.b',
      `${'ë'.repeat(251)}@a.b`,
    ],
  );

  it('is named in its schema', () => {
    const { jsonSchema } = s.email({ international: true })['~standard'];
    const schema = jsonSchema.input({ target: 'draft-07' });
    expect(schema.format).to.equal('idn-email');
    expect(() => s.email({ international: 'yes' })).to.throw(s.SpecError, 'international');
  });

  it('is what a plain email() says that it is not, in any language', () => {
    expect(messageOf(s.email(), 'zoë@example.com')).to.contain('only ASCII');
    expect(messageOf(s.email(), 'zoe')).not.to.contain('ASCII');
    expect(messageOf(s.email({ international: true }), 'zoë')).not.to.contain('ASCII');
    const error = refusal(() =>
      s.ParsedInput.from({ v: 'ë@a.b' }).validate({ required: { v: s.email() } }),
    );
    expect(error.fieldErrors({ messages: de }).v).to.contain('ASCII');
  });
});

describe('a number with a locale', () => {
  const typed = (field, text) =>
    s.ParsedInput.from({ v: text }, { textual: true }).tryValidate({ required: { v: field } }).right
      ?.v;

  it('takes full-width digits and marks', () => {
    const spellings = {
      '１，２３４．５': 1234.5,
      '－１２': -12,
      'ー１、２３４。５': -1234.5,
      '＋７\u3000': 7,
    };
    for (const [text, value] of Object.entries(spellings)) {
      expect(typed(s.number({ locale: 'ja' }), text), text).to.equal(value);
    }
    expect(typed(s.decimal({ locale: 'de' }), '１．２３４，５')).to.equal('1234.5');
    expect(typed(s.integer({ locale: 'fr' }), '１\u3000２３４')).to.equal(1234);
  });

  it('holds them to its grouping, and takes no other look-alike', () => {
    for (const text of ['１，２３', '100、200', '2²', '①', '½']) {
      expect(typed(s.number({ locale: 'zh' }), text), text).to.equal(undefined);
    }
    expect(typed(s.integer(), '１')).to.equal(undefined);
  });
});

describe('a canonically equivalent spelling', () => {
  const [composed, decomposed] = ['NFC', 'NFD'].map((form) => 'Zürich 한'.normalize(form));

  it('gives the declared option of oneOf()', () => {
    expect(valueOf(s.oneOf([composed, 1]), decomposed)).to.equal(composed);
    expect(valueOf(s.oneOf([decomposed]), composed)).to.equal(decomposed);
    expect(valueOf(s.oneOf(['ᾂ']), 'ᾂ'.normalize('NFD'))).to.equal('ᾂ');
    expect(
      read(FORM, `v=${encodeURIComponent(decomposed)}`, { required: { v: s.oneOf([composed]) } }).v,
    ).to.equal(composed);
  });

  it('yields to the exact one, and is not a merely similar one', () => {
    expect(valueOf(s.oneOf([composed, decomposed]), decomposed)).to.equal(decomposed);
    expect(valueOf(s.oneOf(['fi', 'a']), 'ﬁ')).to.equal(undefined);
  });

  it("picks a variant's branch, and not `otherwise`", () => {
    for (const options of [{}, { otherwise: s.object({}) }]) {
      const field = s.variant('by', { [composed]: s.object({}) }, options);
      expect(valueOf(field, { by: decomposed }).by).to.equal(composed);
    }
  });
});

describe('a file that is sniffed', () => {
  const typeOf = async (label, options) => {
    const file = new File(['ID3\x03'], 'a', { type: label });
    return (await s.file(options)['~standard'].validate(file)).value.type;
  };

  it('has its real type in place of an alias', async () => {
    expect(await typeOf('audio/mp3', { types: ['audio/*'], sniff: true })).to.equal('audio/mpeg');
  });

  it('keeps an alias that the field lists, or that nobody has checked', async () => {
    expect(await typeOf('audio/mp3', { types: ['audio/mp3', 'audio/*'], sniff: true })).to.equal(
      'audio/mp3',
    );
    expect(await typeOf('audio/mp3', { types: ['audio/*'] })).to.equal('audio/mp3');
  });
});
