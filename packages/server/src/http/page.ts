import { Router, type Response } from 'express';

export interface Page {
  tone: 'success' | 'waiting' | 'neutral' | 'failure';
  title: string;
  paragraphs: string[];
  /** For whoever has to ask the shop about it. */
  smallPrint?: string;
  link?: { href: string; label: string };
  /** Loaded after two seconds, with no script. Empty means this address. */
  refreshUrl?: string;
  /** Closes the window, where the browser lets it. */
  closes?: boolean;
}

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
body { display: grid; place-items: center; min-height: 100vh; margin: 0; }
main { max-width: 24rem; padding: 1.5rem; text-align: center; overflow-wrap: anywhere; }
h1 { margin: 0.75rem 0 0.5rem; font-size: 1.5rem; line-height: 1.25; }
p { margin: 0.5rem 0; }
small { display: block; margin-top: 1.5rem; font-size: 0.75rem; opacity: 0.75; }
svg { width: 3.5rem; fill: none; stroke: #7b818a; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.success { stroke: #1a8f4a; }
.failure { stroke: #d93636; }
.waiting { stroke: #2f7de1; }
a { display: inline-block; margin-top: 1rem; padding: 0.7rem 1.5rem; border: 1px solid transparent; border-radius: 4px; background: #60cdff; color: #000; font-weight: 600; text-decoration: none; }
`;

const SCRIPT = 'window.close()';

const MARKS = {
  success: 'm7.5 12.5 3 3 6-6.5',
  waiting: 'M12 7v5l3 2',
  neutral: 'M8 12h8',
  failure: 'M12 7v6m0 3.5v.1',
};

/** Replaces the host application's policy, which knows nothing of this page. */
const POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** Files rather than inline code, so that the page also passes a policy that a proxy adds. */
export function pageAssets(): Router {
  const cached = { 'Cache-Control': 'public, max-age=3600' };
  return Router()
    .get('/page.css', (_request, response) => void response.set(cached).type('css').send(STYLE))
    .get('/page.js', (_request, response) => void response.set(cached).type('js').send(SCRIPT));
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The one page that the backend shows to buyers. */
export function sendPage(response: Response, publicUrl: string, page: Page): void {
  const { tone, title, paragraphs, smallPrint, link, refreshUrl, closes } = page;
  const base = escape(publicUrl);
  response
    .type('html')
    .set({ 'Content-Security-Policy': POLICY, 'Referrer-Policy': 'no-referrer' });
  if (refreshUrl !== undefined) response.set('Refresh', refreshUrl ? `2; url=${refreshUrl}` : '2');
  response.send(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<link rel="stylesheet" href="${base}/page.css">
<main>
<svg class="${tone}" viewBox="0 0 24 24" aria-hidden="true"><circle cx="12" cy="12" r="10"/><path d="${MARKS[tone]}"/></svg>
<h1>${escape(title)}</h1>
${paragraphs.map((paragraph) => `<p>${escape(paragraph)}</p>`).join('\n')}
${link ? `<a href="${escape(link.href)}">${escape(link.label)}</a>` : ''}
${smallPrint ? `<small>${escape(smallPrint)}</small>` : ''}
</main>
${closes ? `<script src="${base}/page.js"></script>` : ''}
</html>`);
}
