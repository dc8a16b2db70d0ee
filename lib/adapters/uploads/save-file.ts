import { link, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PRIVATE, temporaryNameIn, temporaryPaths } from './temporary-file.js';

/**
 * Puts an upload at `path`, whole or not at all, replacing any file there. One that is on the same
 * file system is not copied. Only the process's user can read the result.
 *
 * @example
 * await saveFile(input.video, join(videos, randomUUID()));
 */
export async function saveFile(file: File, path: string): Promise<void> {
  const source = temporaryPaths.get(file);
  // Two saved files must not share their content.
  temporaryPaths.delete(file);
  const beside = temporaryNameIn(dirname(path));
  const copy = (): Promise<void> => writeFile(beside, file.stream(), { flag: 'wx', mode: PRIVATE });
  try {
    // A link and not a rename, so that the File can still be read.
    await (source === undefined ? copy() : link(source, beside).catch(copy));
    await rename(beside, path);
  } catch (error) {
    await rm(beside, { force: true });
    throw error;
  }
}
