import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder that lasts as long as the enclosing `describe`. */
export function scratchFolder() {
  let path;
  before(() => {
    path = mkdtempSync(join(tmpdir(), 'safe-input-'));
  });
  after(() => rmSync(path, { recursive: true, force: true }));
  return () => path;
}
