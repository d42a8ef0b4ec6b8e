import { defaults } from './backend.js';
import { register } from './register.js';
import { type PanelModule, panelSource } from './review-step.js';

// The backend serves this script, so the script's folder is the backend's base URL.
const source = (document.currentScript as HTMLScriptElement | null)?.src;
if (source?.startsWith('http')) defaults.endpoint = new URL('.', source).href;

panelSource.load = () =>
  import(
    /* @vite-ignore */ `${defaults.endpoint.replace(/\/?$/, '/')}review.js`
  ) as Promise<PanelModule>;
register();
