import { createHash } from 'node:crypto';
import {
  mkdtempSync,
  openAsBlob,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { listener, saveFile } from 'safe-input/node';
import { diskFile } from '../../lib/adapters/uploads/disk-file.ts';
import { rejection } from '../support/requests.ts';
import { listen } from '../support/servers.ts';

describe('an upload on the disk', () => {
  const content = Buffer.alloc(200_000, 'a,b\n');
  let directory;
  beforeEach(() => (directory = mkdtempSync(join(tmpdir(), 'safe-input-'))));
  afterEach(() => rmSync(directory, { recursive: true }));

  async function upload(execute, { field = s.file(), name = 'f', init } = {}) {
    const spec = {
      route: 'POST /',
      uploads: { directory },
      required: { [name]: field },
      execute: (input) => execute(input[name]),
    };
    const failures = [];
    const server = await listen(
      listener(new Engine({ endpoints: { spec }, onError: (error) => failures.push(error) })),
    );
    const body = new FormData();
    body.append(name, new File([content], 'a.csv', { type: 'application/vnd.ms-excel' }));
    const reply = await fetch(server.url, { method: 'POST', body, ...init });
    const text = await reply.text();
    await server.close();
    expect(failures).to.deep.equal([]);
    return text;
  }

  it('is whole under a name with brackets and a type by its extension', async () => {
    const hash = (bytes) => createHash('sha1').update(bytes).digest('hex');
    const execute = async (file) => [file.type, hash(await file.text())];
    const got = await upload(execute, { field: s.file({ types: ['text/csv'] }), name: 'files[]' });
    expect(JSON.parse(got)).to.deep.equal(['text/csv', hash(content)]);
  });

  it('cannot be sent to a worker, whole or in slices, since reading it there would abort', () =>
    upload((file) => {
      for (const blob of [file, file.slice(1), file.slice(1).slice(1)]) {
        expect(() => structuredClone(blob)).to.throw('not cloneable');
      }
    }));

  it('names saveFile when it is read too late', async () => {
    let kept;
    await upload((file) => void (kept = file));
    while (readdirSync(directory).length > 0) await setTimeout(5);
    expect((await rejection(kept.text())).message).to.include('saveFile');
    expect((await rejection(kept.slice(1).arrayBuffer())).message).to.include('saveFile');
    expect(() => kept.stream()).to.throw('saveFile');
  });

  it('is saved with the mode that is asked for', async () => {
    const path = join(directory, 'kept');
    await upload((file) => saveFile(file, path, { mode: 0o644 }));
    expect(statSync(path).mode & 0o777).to.equal(0o644);
    expect(readFileSync(path).equals(content)).to.equal(true);
  });

  it('may be an empty body with a type', async () => {
    const init = { body: '', headers: { 'content-type': 'text/csv' } };
    expect(
      await upload((file) => [file.type, file.size], { field: s.file().from('document'), init }),
    ).to.equal('["text/csv",0]');
  });

  it('is sliced rightly past 4 GiB, or not at all', async () => {
    const [path, size] = [join(directory, 'sparse'), 2 ** 32 + 10];
    writeFileSync(path, '');
    truncateSync(path, size);
    const blob = await openAsBlob(path);
    const file = diskFile({ path, content: blob, size, isRemoved: () => false }, 'a', '');
    expect(file.size).to.equal(size);
    if (blob.size === size) expect(file.slice(5, 105).size).to.equal(100);
    else expect(() => file.slice(5, 105)).to.throw(RangeError, '4 GiB');
  });
});
