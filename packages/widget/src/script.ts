import { defaults } from './backend/ask.js';
import { register } from './register.js';
import { type PanelModule, panelSource } from './review/loader.js';

/** The review panel that was built with this script. The build fills it in. */
declare const PANEL: { file: string; integrity: string };

const script = document.currentScript as HTMLScriptElement | null;

// The backend serves this script, so its folder is the backend's base URL. Under another name it is
// a copy, such as an optimiser makes, and its folder says nothing.
const folder = /^(http[^?#]*)\/widget(\.\w+)?\.js([?#]|$)/.exec(script?.src ?? '')?.[1];
if (folder) defaults.endpoint = folder;

function importPanel(base: string): Promise<PanelModule> {
  const href = new URL(`${base}/${PANEL.file}`, document.baseURI).href;
  // If this script has an integrity hash, the panel must be checked too. `import()` takes no hash,
  // but it fails if a preload of the same URL fails its check.
  if (script?.integrity) {
    const preload = { rel: 'modulepreload', href, integrity: PANEL.integrity, nonce: script.nonce };
    document.head.append(Object.assign(document.createElement('link'), preload));
  }
  return import(/* @vite-ignore */ href) as Promise<PanelModule>;
}

// A copy of the script may or may not have its panel beside it.
panelSource.load = (endpoint) => importPanel(folder ?? endpoint).catch(() => importPanel(endpoint));
register();
