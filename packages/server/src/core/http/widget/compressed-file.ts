import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Request, Response } from 'express';

/** A file in each content encoding, with a hash of its content. */
export interface CompressedFile {
  hash: string;
  br: Buffer;
  gzip: Buffer;
  identity: Buffer;
}

/** No plain copy is stored: git or a formatter could change it, and break its integrity hash. */
export async function readCompressed(folder: string, name: string): Promise<CompressedFile> {
  const path = join(folder, name);
  const [br, gzip] = await Promise.all([readFile(`${path}.br`), readFile(`${path}.gz`)]);
  const identity = gunzipSync(gzip);
  const hash = createHash('sha256').update(identity).digest('hex').slice(0, 16);
  return { hash, br, gzip, identity };
}

export async function writeCompressed(
  folder: string,
  name: string,
  { br, gzip }: CompressedFile,
): Promise<void> {
  await writeFile(join(folder, `${name}.br`), br);
  await writeFile(join(folder, `${name}.gz`), gzip);
}

/** Sends the smallest encoding that the client takes, or 304 if it has that already. */
export function sendCompressed(request: Request, response: Response, file: CompressedFile): void {
  // One at a time, or the client's order would decide, and browsers list gzip first.
  const encoding = (['br', 'gzip'] as const).find((name) => request.acceptsEncodings(name));
  if (encoding) response.set('Content-Encoding', encoding);
  response
    .vary('Accept-Encoding')
    .set('ETag', `"${file.hash}-${encoding ?? 'identity'}"`)
    .send(file[encoding ?? 'identity']);
}
