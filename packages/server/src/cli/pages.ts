import type { BigIntStats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import express, { type RequestHandler } from 'express';
import type { Settings } from '../core/settings.js';
import { sqlitePathOf } from '../core/store/database.js';

type Sources = Pick<Settings, 'databaseUrl' | 'catalog' | 'rates' | 'files'>;

/** A dotfile, or what `doctor --full` writes. */
const PRIVATE_NAME = /^(\.|payflow-doctor-\d+\.txt$)/i;

/** Hidden folders that only hold the targets of links: pnpm's store, and a Kubernetes volume's. */
const LINK_STORE = /^(\.pnpm|\.\.\d{4}_[\d_.]+)$/;

function statOf(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}

/** Like `realpath`, but also works for a file that does not exist yet. */
async function realPathOf(path: string): Promise<string> {
  const parent = dirname(path);
  return realpath(path).catch(async () =>
    parent === path ? path : join(await realPathOf(parent), basename(path)),
  );
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function isSameFile(file: BigIntStats, other?: BigIntStats): boolean {
  return other?.dev === file.dev && other.ino === file.ino;
}

async function privateNamesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => PRIVATE_NAME.test(name)).map((name) => join(folder, name));
}

/** Looked up for each request, because these files come and go, and editors replace them. */
async function privateFiles(
  { databaseUrl, catalog, rates }: Sources,
  folders: string[],
): Promise<(BigIntStats | undefined)[]> {
  const database = sqlitePathOf(databaseUrl);
  const databases = database ? [database, await realPathOf(database)] : [];
  const paths = new Set([
    '.env',
    ...[catalog, rates].filter((path) => path !== undefined),
    ...databases.flatMap((path) => ['', '-wal', '-shm', '-journal'].map((end) => path + end)),
    ...(await Promise.all(folders.map(privateNamesIn))).flat(),
  ]);
  return Promise.all([...paths].map(statOf));
}

/** Whether a file is in the folder of downloads, under this name or under another. */
async function isDownload(folder: string, real: string, file: BigIntStats): Promise<boolean> {
  if (isInside(await realPathOf(resolve(folder)), real)) return true;
  if (!file.isFile() || file.nlink === 1n) return false;
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const downloads = await Promise.all(names.map((name) => statOf(join(folder, name))));
  return downloads.some((other) => isSameFile(file, other));
}

/** Whether the way from `root` down to `path` leads through the working folder, or one above it. */
async function crossesWorkingFolder(root: string, path: string): Promise<boolean> {
  const working = await realpath('.');
  for (let folder = path; folder !== root;) {
    folder = dirname(folder);
    if (isInside(await realpath(folder), working)) return true;
  }
  return false;
}

/** Checks the file that a URL resolves to, so that no other spelling or link exposes a private one. */
async function isPublic(root: string, urlPath: string, sources: Sources): Promise<boolean> {
  const path = join(root, decodeURIComponent(urlPath), urlPath.endsWith('/') ? 'index.html' : '');
  if (!isInside(root, path)) return false;
  const [realRoot, real] = await Promise.all([realpath(root), realpath(path)]);
  const file = await stat(real, { bigint: true });
  if (sources.files && (await isDownload(sources.files, real, file))) return false;
  // For a folder, the answer is only a redirect to its address with a slash.
  if (!file.isFile()) return file.isDirectory();

  const names = relative(realRoot, real).split(sep);
  if (names.some((name) => name !== '..' && PRIVATE_NAME.test(name) && !LINK_STORE.test(name)))
    return false;
  if (await crossesWorkingFolder(root, path)) return false;
  const folders = file.nlink > 1 ? ['.', realRoot, dirname(real)] : ['.'];
  return !(await privateFiles(sources, folders)).some((other) => isSameFile(file, other));
}

/** Serves the folder that PAYFLOW_PAGES names, and never a private file. */
export async function publishPages(setting: string, sources: Sources): Promise<RequestHandler> {
  const root = resolve(setting);
  if (!(await statOf(root))?.isDirectory())
    throw new Error(`PAYFLOW_PAGES names ${root}, which is not a folder`);
  for (const path of ['.', sqlitePathOf(sources.databaseUrl) ?? '.']) {
    if (isInside(await realpath(root), await realPathOf(resolve(path)))) {
      throw new Error(
        'PAYFLOW_PAGES would publish the settings or the database. Give the pages a folder of their own',
      );
    }
  }
  if (sources.files && isInside(await realPathOf(resolve(sources.files)), await realpath(root))) {
    throw new Error(
      'PAYFLOW_FILES holds the pages, and no download is ever published. Give the downloads a folder of their own',
    );
  }
  const send = express.static(root);
  return async (request, response, next) => {
    // If the check throws, as on a missing file or a broken escape, nothing is served.
    if (await isPublic(root, request.path, sources).catch(() => false))
      send(request, response, next);
    else next();
  };
}
