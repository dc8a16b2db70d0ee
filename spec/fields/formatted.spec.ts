import { expect } from 'chai';
import fc from 'fast-check';
import { date, dateTime, duration, email, ip, url, uuid } from 'safe-input';
import { allRefused, inForm, inJson, kept, refused } from '../support/field-cases.ts';

const daysFromNow = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
import { forAll } from '../support/property.ts';

describe('formatted fields', () => {
  it('email()', () => {
    inForm(email(), [
      ...kept('zoe@example.com', "O'Neil+tag@mail.example.co.uk", 'a@xn--bcher-kva.example'),
      ...allRefused('format', 'zoe', 'a@b', 'a..b@c.de', 'a@-b.de', 'a@b.de\n', ' a@b.de'),
      ...kept('a@163.com', 'a@b.c1'),
      ...allRefused('format', 'a@111.222.333.44444', 'a@b.1'),
      ...allRefused('format', 'a@b.de,c@d.de', `${'a'.repeat(250)}@b.de`),
    ]);
  });

  it('url()', () => {
    inForm(url(), [
      ...kept('https://example.com', 'HTTP://[::1]:80/a?b#c', 'https://bücher.example/é'),
      ...allRefused('format', 'javascript:alert(1)', '/path', 'http:example.com', 'http://'),
      ...allRefused('format', 'http://a b', 'http://exa\nmple.com', 'http://a\\@b', 'http://a:x'),
    ]);
    inForm(url({ protocols: ['mailto'] }), [
      ...kept('mailto:zoe@example.com'),
      ['https://example.com', refused('format')],
    ]);
  });

  it('uuid()', () => {
    const id = '3f2b8c1e-9d4a-4c6b-8e7f-0a1b2c3d4e5f';
    inForm(uuid(), [
      ...kept(id, id.toUpperCase()),
      ...allRefused('format', `{${id}}`, id.slice(1), id.replaceAll('-', '')),
    ]);
  });

  it('ip()', () => {
    inForm(ip(), [
      ...kept('192.0.2.1', '::', '2001:db8::1', '::ffff:192.0.2.1', '1:2:3:4:5:6:7:8'),
      ...allRefused('format', '256.0.0.1', '01.2.3.4', '1.2.3', '1::2::3', 'fe80::1%eth0', ':1'),
    ]);
    inForm(ip({ version: 4 }), allRefused('format', '::1'));
    inForm(ip({ version: 6 }), allRefused('format', '192.0.2.1'));
  });

  it('duration()', () => {
    inForm(duration(), [
      ...kept('P1Y2M3DT4H5M6S', 'PT0.5S', 'P2W'),
      ...allRefused('format', 'P', 'PT', 'P1DT', 'P1H', 'P1D1Y', '1h'),
    ]);
  });

  it('date() takes real days within its bounds', () => {
    inForm(date({ min: '2000-01-01', max: '2100-12-31' }), [
      ...kept('2000-02-29', '2100-12-31'),
      [' 2024-02-29 ', '2024-02-29'],
      ...allRefused('no_such_date', '2100-02-29', '2026-04-31', '2026-13-01', '2026-00-10'),
      ...allRefused('format', '2026-1-1', '2026-01-01T00:00:00Z'),
      ['1999-12-31', refused('too_early')],
      ['2101-01-01', refused('too_late')],
    ]);
  });

  it("date() takes 'today' as a bound", () => {
    inForm(date({ max: 'today' }), [
      ...kept(daysFromNow(0)),
      [daysFromNow(2), refused('too_late')],
    ]);
  });

  it('date() reads another spelling, and ISO dates still', () => {
    inForm(date({ format: 'DD.MM.YYYY' }), [
      ['03.04.2026', '2026-04-03'],
      ...kept('2026-04-03'),
      ['31.04.2026', refused('no_such_date')],
      ['03/04/2026', refused('format')],
    ]);
  });

  it('dateTime() reads RFC 3339, and guesses no zone', () => {
    inJson(dateTime({ min: '2026-01-01T00:00:00Z' }), [
      ['"2026-07-01t09:30:00.25+02:00"', new Date('2026-07-01T07:30:00.250Z')],
      ['"2025-12-31T23:59:59Z"', refused('too_early')],
      ['"2026-02-30T00:00:00Z"', refused('no_such_date')],
      ['1782898200000', refused('type')],
      ...allRefused('format', '"2026-07-01T09:30"', '"2026-07-01"', '"2026-07-01T24:00:00Z"'),
    ]);
  });

  it('dateTime() reads local times in a zone, unless the clocks skip or repeat them', () => {
    inForm(dateTime({ zone: 'Europe/Berlin' }), [
      ['2026-01-01', new Date('2025-12-31T23:00:00Z')],
      ['2026-03-29T03:00', new Date('2026-03-29T01:00:00Z')],
      ['2026-03-29T02:30', refused('skipped_time')],
      ['2026-10-25T02:30', refused('repeated_time')],
      ['2026-10-25T02:30:00+01:00', new Date('2026-10-25T01:30:00Z')],
    ]);
  });

  it('url() takes nothing that the URL parser refuses, over any bytes of a plain address', () => {
    const pieces = [
      'a',
      'xn',
      '0x1f',
      '0',
      '0x',
      '1',
      '.',
      '-',
      '--',
      ':',
      '65536',
      '/',
      '?',
      '#',
      '%',
      '@',
      '[',
      '\\',
    ];
    forAll(
      [fc.array(fc.constantFrom(...pieces), { maxLength: 8 })],
      (chosen) => {
        const text = `http://${chosen.join('')}`;
        if (url().is(text)) expect(() => new URL(text), text).not.to.throw();
      },
      3000,
    );
  });
});
