import { createHash } from 'node:crypto';
import { mkdir, readdir } from 'node:fs/promises';
import { builtFolder } from '../../package-files.js';
import { readCompressed, writeCompressed, type CompressedFile } from './compressed-file.js';

const BUILT = builtFolder('public');

/** In the working folder, where an upgrade of the package does not reach. */
export const PINNED_FOLDER = 'pinned-widgets';

interface Release {
  script: CompressedFile;
  /** The script's versioned name. */
  scriptName: string;
  /** Every file but the script, by name. */
  others: Map<string, CompressedFile>;
}

let release: Release | undefined;

/** This package's files. They are read together, so that an install under way cannot mix two sets. */
export async function currentRelease(): Promise<Release> {
  if (release) return release;
  const names = (await readdir(BUILT)).flatMap(
    (file) => /^(?!widget\.).+(?=\.gz$)/.exec(file) ?? [],
  );
  const script = await readCompressed(BUILT, 'widget.js');
  const others = await Promise.all(
    names.map(async (name) => [name, await readCompressed(BUILT, name)] as const),
  );
  return (release = { script, scriptName: `widget.${script.hash}.js`, others: new Map(others) });
}

export async function readPinned(name: string): Promise<CompressedFile | undefined> {
  try {
    return await readCompressed(PINNED_FOLDER, name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Keeps a copy of this version's script and its parts, for the pages that will name it. */
export async function pinRelease(): Promise<{ name: string; integrity: string }> {
  const { script, scriptName, others } = await currentRelease();
  await mkdir(PINNED_FOLDER, { recursive: true });
  for (const [name, file] of [...others, [scriptName, script] as const]) {
    if (name.endsWith('.js')) await writeCompressed(PINNED_FOLDER, name, file);
  }
  const integrity = `sha384-${createHash('sha384').update(script.identity).digest('base64')}`;
  return { name: scriptName, integrity };
}
