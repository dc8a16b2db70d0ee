import { expect } from 'chai';
import { embeddedJson, file, integer, list } from 'safe-input';
import {
  FORM,
  MULTIPART,
  faults,
  latin1,
  parseFault,
  parts,
  read,
  refusal,
  times,
  tree,
} from '../../support/requests.ts';

describe('the multipart parser', () => {
  it('agrees with what FormData sends', async () => {
    const bytes = Buffer.concat([Buffer.from(times(256, (i) => i)), Buffer.from('\r\n--\r\n')]);
    const form = new FormData();
    form.append('a[b "é"]', 'line\r\n\r\nbreaks 😀');
    form.append('t', '');
    form.append('t', '\ufeff2');
    form.append('f', new File([bytes], 'größe "表"\\.bin', { type: 'image/png' }));
    const sent = new Response(form);
    const { f, ...texts } = tree(sent.headers.get('content-type'), await sent.arrayBuffer());
    expect(texts).to.deep.equal({ a: { 'b "é"': 'line\r\n\r\nbreaks 😀' }, t: ['', '\ufeff2'] });
    expect([f.name, f.type]).to.deep.equal(['größe "表"\\.bin', 'image/png']);
    expect(Buffer.from(await f.arrayBuffer())).to.deep.equal(bytes);
  });

  it('takes an untouched file input as absent, and an empty file as a file', () => {
    const body = parts(['name="a"; filename=""', ''], ['name="b"; filename="empty"', '']);
    const { a, b } = read(MULTIPART, body, { optional: { a: file(), b: file() } });
    expect([a, b.size]).to.deep.equal([null, 0]);
  });

  it('reads the spellings of other clients', () => {
    const name = (parameters) => tree(MULTIPART, parts([parameters, 'x'])).f.name;
    expect(name("name=f; filename=a; filename*=utf-8''%C3%A9.txt")).to.equal('é.txt');
    expect(name('NAME="f"; filename="a\\"b"')).to.equal('a"b');
    const padded = `preamble\r\n${parts(['name="a"', '1'])}epilogue`;
    expect(tree('multipart/form-data; boundary="B"', padded)).to.deep.equal({ a: '1' });
  });

  it("decodes text by its part's charset, or by _charset_", () => {
    const labelled = parts(['name="a"\r\nContent-Type: text/plain; charset=iso-8859-1', 'é']);
    const named = parts(['name="a"', 'é'], ['name="_charset_"', 'windows-1252']);
    for (const body of [labelled, named]) expect(tree(MULTIPART, latin1(body)).a).to.equal('é');
    expect(parseFault(MULTIPART, latin1(parts(['name="a"', 'é'])))).to.equal('parse bad_bytes');
  });

  it('lets embeddedJson() read a part that was sent as a JSON file', () => {
    const body = parts(['name="m"; filename="blob"\r\nContent-Type: application/json', '[1]']);
    const spec = { required: { m: embeddedJson(list(integer())) } };
    expect(read(MULTIPART, body, spec).m).to.deep.equal([1]);
  });

  it('refuses a body that is cut anywhere before its end', () => {
    const body = parts(['name="a"', '1'], ['name="f"; filename="f"', '2']).trimEnd();
    for (let length = 1; length < body.length; length++) {
      expect(parseFault(MULTIPART, body.slice(0, length)), `${length}`).to.equal('parse syntax');
    }
  });

  it('refuses a malformed part, and never skips it', () => {
    const bodies = [
      '--B\r\nContent-Disposition: form-data; name="a"\r\n1\r\n--B--',
      '--B\r\nContent-Type: text/plain\r\n\r\n1\r\n--B--',
      '--B\nContent-Disposition: form-data; name="a"\n\n1\n--B--',
      parts(['name="a"; name="b"', '1']),
      parts(['name="a"', '1']).repeat(2),
    ];
    for (const body of bodies) expect(parseFault(MULTIPART, body), body).to.equal('parse syntax');
    expect(parseFault('multipart/form-data', parts())).to.equal('parse syntax');
    const encoded = parts(['name="a"\r\nContent-Transfer-Encoding: base64', 'MQ==']);
    expect(parseFault(MULTIPART, encoded)).to.equal('unsupported encoding');
  });

  it('reads an empty part that has no blank line, as Werkzeug writes it', () => {
    const head = (name) => `--B\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
    expect(tree(MULTIPART, `${head('a')}${head('b')}--B--\r\n`)).to.deep.equal({ a: '', b: '' });
  });

  it('finds a first boundary that overlaps its own near misses', () => {
    for (const boundary of ['---x', '-x--x-y', 'aabaab']) {
      const type = `multipart/form-data; boundary=${boundary}`;
      const body = parts(['name="a"', '1']).replaceAll('--B', `--${boundary}`);
      const nearMiss = `--${boundary.slice(0, -1)}`;
      expect(tree(type, `${nearMiss.repeat(3)}\r\n${body}`)).to.deep.equal({ a: '1' });
      expect(parseFault(type, nearMiss + body)).to.equal('parse syntax');
    }
  });

  it('gives a file one media type, which Fetch cannot read as another', async () => {
    const spec = { required: { f: file({ types: ['image/png'] }) } };
    const sentAs = (type) => parts([`name="f"; filename="a"\r\nContent-Type: ${type}`, 'x']);
    const two = sentAs('image/png;a=b, text/html');
    expect(faults(MULTIPART, two, spec)).to.deep.equal(['f file_type']);
    expect(tree(MULTIPART, two).f.type).to.equal('');
    for (const type of ['image/png; name="é.png"', 'image/png; a="\\", text/html"']) {
      expect(read(MULTIPART, sentAs(type), spec).f.type).to.equal('image/png');
    }
  });

  it('names the field whose bytes are bad, as the form parser does', () => {
    const bodies = [
      [MULTIPART, parts(['name="a"', 'x'], ['name="town"', 'Malmö'])],
      [FORM, 'a=%C3%A9&town=Malm%F6'],
    ];
    for (const [type, body] of bodies) {
      expect(refusal(() => tree(type, latin1(body))).message).to.include('of "town" are not');
    }
  });
});
