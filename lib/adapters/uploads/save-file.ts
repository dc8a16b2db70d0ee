import { chmod, link, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { ON_DISK, type OnDisk } from './disk-file.js';
import { PRIVATE, temporaryNameIn } from './temporary-file.js';

/**
 * Puts an upload at `path`, whole or not at all, replacing any file there. One that is on the same
 * file system is not copied. Only the process's user can read the result, unless `mode` says otherwise.
 *
 * @example
 * await saveFile(input.video, join(videos, randomUUID()));
 */
export async function saveFile(
  file: File,
  path: string,
  options: {
    /** Its permissions, such as `0o644`, whatever the umask is. Default `0o600`. */
    readonly mode?: number;
  } = {},
): Promise<void> {
  assertKnownOptions('saveFile()', options, ['mode']);
  const { mode = PRIVATE } = options;
  assertOption(
    Number.isInteger(mode) && mode >= 0 && mode <= 0o7777,
    'saveFile(): give mode as in 0o644',
  );
  const { [ON_DISK]: onDisk }: File & { [ON_DISK]?: OnDisk } = file;
  // Two saved files must not share their content.
  const source = onDisk && !onDisk.isSaved ? onDisk.path : undefined;
  if (onDisk) onDisk.isSaved = true;
  const beside = temporaryNameIn(dirname(path));
  const copy = (): Promise<void> => writeFile(beside, file.stream(), { flag: 'wx', mode: PRIVATE });
  try {
    // A link and not a rename, so that the File can still be read.
    await (source === undefined ? copy() : link(source, beside).catch(copy));
    if (mode !== PRIVATE) await chmod(beside, mode);
    await rename(beside, path);
  } catch (error) {
    await rm(beside, { force: true });
    throw error;
  }
}
