import { defaults } from './backend/ask.js';
import { type Parts, partSource } from './parts.js';
import { register } from './register.js';

/** The parts that were built with this script. The build fills it in. */
declare const PARTS: Record<keyof Parts, [hash: string, integrity: string]>;

const script = document.currentScript as HTMLScriptElement | null;

// The backend serves this script, so its folder is the backend's base URL. Under another name it is
// a copy, such as an optimiser makes, and its folder says nothing.
const folder = /^(http[^?#]*)\/widget(\.\w+)?\.js([?#]|$)/.exec(script?.src ?? '')?.[1];
if (folder) defaults.endpoint = folder;

function importPart(name: keyof Parts, base: string): Promise<unknown> {
  const [hash, integrity] = PARTS[name];
  const href = new URL(`${base}/${name}.${hash}.js`, document.baseURI).href;
  // If this script has an integrity hash, the part must be checked too. `import()` takes no hash,
  // but it fails if a preload of the same URL fails its check.
  if (script?.integrity) {
    const preload = { rel: 'modulepreload', href, integrity, nonce: script.nonce };
    document.head.append(Object.assign(document.createElement('link'), preload));
  }
  return import(/* @vite-ignore */ href);
}

// A copy of the script may or may not have its parts beside it.
partSource.load = (name, endpoint) =>
  importPart(name, folder ?? endpoint).catch(() => importPart(name, endpoint));
register();
