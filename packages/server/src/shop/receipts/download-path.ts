import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { quote } from '../../core/index.js';

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/**
 * The real path of a regular file inside the folder of downloads, or an error that names the cause.
 * Ask again for each download: a file can be swapped for a link after the catalogue was read.
 */
export async function resolveDownload(folder: string, file: string): Promise<string> {
  const refusal = (why: string, cause?: unknown): Error =>
    new Error(`file ${quote(file)} ${why}`, { cause });
  const root = await realpath(folder).catch((cause: unknown) => {
    throw refusal(`has no folder: PAYFLOW_FILES names ${quote(folder)}, which is missing`, cause);
  });
  const named = resolve(root, file);
  if (!isInside(root, named)) throw refusal('leads out of PAYFLOW_FILES. Name a file inside it');
  const path = await realpath(named).catch((cause: unknown) => {
    const isDenied = (cause as NodeJS.ErrnoException).code === 'EACCES';
    throw refusal(
      isDenied ? 'may not be read by this user' : 'is missing from PAYFLOW_FILES',
      cause,
    );
  });
  if (!isInside(root, path))
    throw refusal('is a link that leads out of PAYFLOW_FILES. Copy the file into the folder');
  if (!(await stat(path)).isFile()) throw refusal('is not a file. Pack a folder as a .zip');
  return path;
}
