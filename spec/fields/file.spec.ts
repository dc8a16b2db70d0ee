import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { readInput } from 'safe-input/fetch';
import { openApi } from 'safe-input/openapi';
import { checkEndpoint, encode, testFile } from 'safe-input/testing';
import { inboundMail } from '../../docs/examples/recipes/inbound-mail.ts';
import { MULTIPART, brief, faults, latin1, parse, parts, rejection } from '../support/requests.ts';

const PNG = '\x89PNG\r\n\x1a\n....';
const request = (type, body) =>
  new Request('http://localhost/', { method: 'PUT', headers: { 'content-type': type }, body });

describe('file({ sniff })', () => {
  const photo = s.file({ types: ['image/*', 'application/pdf'], sniff: true });
  const spec = { required: { photo }, execute: (input) => input.photo.size };
  const sent = (type, content) =>
    latin1(parts([`name=photo; filename=photo.png\r\nContent-Type: ${type}`, content]));

  it('takes a file that starts as its type does', () => {
    for (const [type, content] of [
      ['image/png', PNG],
      ['IMAGE/WEBP', 'RIFF\0\0\0\0WEBPVP8 '],
      ['application/pdf', '%PDF-1.7'],
    ]) {
      expect(parse(MULTIPART, sent(type, content)).validate(spec).photo.size).to.equal(
        content.length,
      );
    }
  });

  it('refuses a script, another type, a cut signature and a type that has none', () => {
    for (const [type, content] of [
      ['image/png', '#!/bin/sh\nls\n'],
      ['image/jpeg', 'PK\x03\x04'],
      ['image/png', '\x89P'],
      ['image/svg+xml', '<svg/>'],
    ]) {
      expect(faults(MULTIPART, sent(type, content), spec)).to.deep.equal(['photo file_content']);
    }
  });

  it('needs types that it can check', () => {
    for (const types of [undefined, ['text/csv'], ['image/png', 'image/svg+xml'], ['text/*']]) {
      expect(() => s.file({ types, sniff: true })).to.throw(s.SpecError, 'sniff');
    }
  });

  it('reads a File from memory wherever it can wait for that', async () => {
    const fake = () => ({ photo: new File(['<script>'], 'a', { type: 'image/png' }) });
    expect(() => s.ParsedInput.from(fake()).validate(spec)).to.throw(s.SpecError, 'validateAsync');
    for (const error of [
      await rejection(s.ParsedInput.from(fake()).validateAsync(spec)),
      await rejection(new Engine({ endpoints: { spec } }).run('spec', fake())),
      await s.object(spec)['~standard'].validate(fake()),
    ]) {
      expect(brief(error)).to.deep.equal(['photo file_content']);
    }
  });
});

describe('a body that is a file', () => {
  const required = {
    content: s.file({ types: ['image/png', 'application/json'] }).from('document'),
  };
  const spec = { route: 'PUT /', required, limits: { bytes: 2, multipartBytes: 12 }, execute() {} };

  it('is read under multipartBytes, also if it is JSON', async () => {
    for (const type of ['image/png', 'application/json']) {
      const { content } = await readInput(request(type, '{"a": 1}'), spec);
      expect([content.type, await content.text()]).to.deep.equal([type, '{"a": 1}']);
    }
  });

  it('is refused if it is absent, too large, or of another type', async () => {
    const requests = [
      new Request('http://localhost/', { method: 'PUT' }),
      request('image/png', 'x'.repeat(13)),
      request('image/gif', 'x'),
    ];
    const errors = await Promise.all(requests.map((one) => rejection(readInput(one, spec))));
    expect(errors.map(({ status }) => status)).to.deep.equal([422, 413, 415]);
    expect(errors[2].message).to.include('image/png, application/json');
  });

  it('is known to OpenAPI, the encoder and the generators', async () => {
    const { paths } = openApi(new Engine({ endpoints: { spec } }), { title: '', version: '' });
    expect(paths['/'].put.requestBody.content).to.have.keys('image/png', 'application/json');
    const { body, contentType } = encode(
      spec,
      { content: testFile('hi', '', { type: 'image/png' }) },
      'multipart',
    );
    expect(
      parse(contentType, body, { parser: s.fileParser() }).validate({ required }).content.size,
    ).to.equal(2);
    await checkEndpoint(spec, { seed: 1 });
  });
});

describe('the recipe for inbound mail', () => {
  const mail = async (charsets, text) => {
    const body = latin1(
      parts(
        ['name=charsets', JSON.stringify(charsets)],
        ['name=subject', 'Gr\xc3\xb6\xc3\x9fe'],
        ['name=text', text],
      ),
    );
    return inboundMail.execute(await readInput(request(MULTIPART, body), inboundMail));
  };

  it('decodes each part in the charset that another part names', async () => {
    expect(await mail({ text: 'iso-8859-1' }, 'Zo\xeb')).to.deep.equal({
      subject: 'Größe',
      text: 'Zoë',
    });
    expect((await mail({ text: 'iso-2022-jp' }, '\x1b$BI=\x1b(B')).text).to.equal('表');
  });
});
