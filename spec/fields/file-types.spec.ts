import { expect } from 'chai';
import * as s from 'safe-input';
import { readInput } from 'safe-input/fetch';
import { MULTIPART, latin1, rejection } from '../support/requests.ts';

const JPEG = '\xff\xd8\xff\xe0';
const ZIP = 'PK\x03\x04';
const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const OLE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
const UNKNOWN = 'application/octet-stream';

/** The File's type, or the code of its issue. */
function taken(options, name, label, content = 'a,b') {
  const head = `Content-Disposition: form-data; name="f"; filename="${name}"${label ? `\r\nContent-Type: ${label}` : ''}`;
  const body = latin1(`--B\r\n${head}\r\n\r\n${content}\r\n--B--\r\n`);
  const { left, right } = new s.RawInput(body, { contentType: MULTIPART })
    .parse()
    .tryValidate({ required: { f: s.file(options) } });
  if (right) expect([right.f.name, right.f.size]).to.deep.equal([name, content.length]);
  return left?.issues[0].code ?? right.f.type;
}

describe("a file's label", () => {
  const rows = [
    ['image/jpeg', 'a.jpg', 'image/jpg', 'image/jpeg'],
    ['image/jpg', 'a.jpg', 'image/jpeg', 'image/jpg'],
    ['image/*', 'a.jpg', 'image/jpg', 'image/jpg'],
    ['audio/mpeg', 'a', 'audio/mp3', 'audio/mpeg'],
    ['application/zip', 'a', 'application/x-zip-compressed', 'application/zip'],
    ['video/x-matroska', 'a', 'video/matroska', 'video/x-matroska'],
    ['text/csv', 'a', 'text/comma-separated-values', 'text/csv'],
    ['text/csv', 'a.CSV', 'application/vnd.ms-excel', 'text/csv'],
    ['text/csv', 'a.csv', 'text/plain', 'text/csv'],
    ['image/*', 'a.png', UNKNOWN, 'image/png'],
    ['image/*', 'a.png', undefined, 'image/png'],
    ['text/plain', 'a.png', undefined, 'text/plain'],
    ['text/csv', 'a.xls', 'application/vnd.ms-excel', 'file_type'],
    ['image/*', 'a.png', 'text/html', 'file_type'],
    ['image/*', 'a.png', 'text/plain', 'file_type'],
    ['image/*', 'png', UNKNOWN, 'file_type'],
  ];
  for (const [type, name, label, wanted] of rows) {
    it(`${label} on ${name}, for ${type}, gives ${wanted}`, () => {
      expect(taken({ types: [type] }, name, label)).to.equal(wanted);
    });
  }
});

describe("with sniff, a file's content", () => {
  const rows = [
    ['image/*', 'a', UNKNOWN, JPEG, 'image/jpeg'],
    ['image/*', 'a.png', 'image/png', JPEG, 'image/jpeg'],
    ['image/png', 'a.png', 'image/png', JPEG, 'file_content'],
    ['image/png', 'a.png', UNKNOWN, '<script>', 'file_type'],
    ['application/pdf', 'a', UNKNOWN, '\xef\xbb\xbf\r\n %PDF-1.7', 'application/pdf'],
    ['application/pdf', 'b.pdf', 'application/pdf', '<html>%PDF-1.7', 'file_content'],
    ['audio/mpeg', 'a.mp3', 'audio/mp3', `${'\0'.repeat(2000)}\xff\xfb`, 'audio/mpeg'],
    [DOCX, 'a.docx', DOCX, OLE, DOCX],
    [DOCX, 'a.docx', UNKNOWN, ZIP, DOCX],
    [DOCX, 'a.doc', 'application/msword', OLE, 'file_type'],
    [DOCX, 'a.zip', 'application/zip', ZIP, 'file_type'],
    ['video/*', 'a.heic', UNKNOWN, '\0\0\0\x18ftypheic', 'file_type'],
    ['video/*', 'a.txt', 'text/plain', 'The free world', 'file_type'],
  ];
  for (const [type, name, label, content, wanted] of rows) {
    it(`in ${name} as ${label}, for ${type}, gives ${wanted}`, () => {
      expect(taken({ types: [type], sniff: true }, name, label, content)).to.equal(wanted);
    });
  }

  it('is refused with the kinds that would do', async () => {
    const f = new File(['<svg/>'], 'a.svg', { type: 'image/svg+xml' });
    const { issues } = await s.file({ types: ['image/*'], sniff: true })['~standard'].validate(f);
    expect(issues[0].message).to.include('image/png or image/jpeg');
  });
});

describe('a body that is the file', () => {
  const put = async (options, body, type) => {
    const request = new Request('http://localhost/', {
      method: 'PUT',
      body: latin1(body),
      headers: type && { 'content-type': type },
    });
    const { f } = await readInput(request, { required: { f: s.file(options).from('document') } });
    return `${f.type} ${f.size}`;
  };

  it('may be empty, or have no type, but not both', async () => {
    expect(await put({}, '', 'text/plain')).to.equal('text/plain 0');
    expect(await put({}, 'abc')).to.equal(`${UNKNOWN} 3`);
    expect((await rejection(put({}, ''))).code).to.equal('missing');
  });

  it('is known by an alias, or by its content', async () => {
    expect(await put({ types: ['image/jpeg'] }, JPEG, 'image/jpg')).to.equal('image/jpeg 4');
    expect(await put({ types: ['image/*'], sniff: true }, JPEG)).to.equal('image/jpeg 4');
    expect((await rejection(put({ types: ['image/*'] }, JPEG))).status).to.equal(415);
  });
});
