import { defaults } from './backend/ask.js';
import { register } from './register.js';
import { type PanelModule, panelSource } from './review/loader.js';

/** The review panel that was built with this script. The build fills it in. */
declare const PANEL: { file: string; integrity: string };

const script = document.currentScript as HTMLScriptElement | null;

// The backend serves this script, so the script's folder is the backend's base URL.
if (script?.src.startsWith('http')) defaults.endpoint = new URL('.', script.src).href;

panelSource.load = () => {
  const href = defaults.endpoint.replace(/\/?$/, '/') + PANEL.file;
  // A page that checks this script must not run an unchecked panel. `import()` takes no hash, but
  // it shares the fate of a preload, which does.
  if (script?.integrity) {
    const preload = { rel: 'modulepreload', href, integrity: PANEL.integrity, nonce: script.nonce };
    document.head.append(Object.assign(document.createElement('link'), preload));
  }
  return import(/* @vite-ignore */ href) as Promise<PanelModule>;
};
register();
