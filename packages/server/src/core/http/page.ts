import { Router, type Response } from 'express';
import type { Language } from '../languages.js';
import { MAX_SHIPPING_OPTIONS } from '../orders/shipping-options.js';
import type { Settings } from '../settings.js';

export interface Page {
  tone?: 'success' | 'waiting' | 'neutral' | 'failure';
  title: string;
  paragraphs?: string[];
  /** An error's code and message, for a developer who reads the page's source. */
  cause?: string;
  /** HTML in which every outside text is escaped already. */
  markup?: string;
  /** For whoever has to ask the shop about it. */
  smallPrint?: string;
  link?: { href: string; label: string };
  /** Loaded after two seconds, with no script. Empty means this address. */
  refreshUrl?: string;
  /** Closes the window, where the browser lets it. */
  closes?: boolean;
}

/** The review form's bills for the shipping options that are not checked. */
const OTHER_BILLS = Array.from(
  { length: MAX_SHIPPING_OPTIONS },
  (_, index) =>
    `fieldset:has(label:nth-of-type(${index + 1}) :checked) ~ .bills > :not(:nth-child(${index + 1}))`,
).join();

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
body { display: grid; place-items: center; min-height: 100vh; margin: 0; }
main { max-width: 24rem; padding: 1.5rem; text-align: center; overflow-wrap: anywhere; }
h1 { margin: 0.75rem 0 0.5rem; font-size: 1.5rem; line-height: 1.25; }
p { margin: 0.5rem 0; }
main > p { text-wrap: balance; }
.shop { margin: 0 0 1.25rem; font-size: 1.125rem; font-weight: 600; opacity: 0.75; }
small { display: block; margin-top: 1.5rem; font-size: 0.75rem; opacity: 0.75; }
svg { width: 3.5rem; fill: none; stroke: #7b818a; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.success { stroke: #1a8f4a; }
.failure { stroke: #d93636; }
.waiting { stroke: #2f7de1; }
form, .sheet { --line: 1px solid #8886; width: min(24rem, 100vw - 3rem); text-align: start; }
h2, legend { margin: 0; padding: 0; font-size: 1rem; font-weight: 600; }
fieldset, dl, dd { min-width: 0; margin: 0; padding: 0; border: 0; }
.details, .note, fieldset, .lines { margin-top: 1.25rem; }
.details { display: grid; grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr)); gap: 1rem; }
.row { display: flex; gap: 0.75rem; padding: 0.2rem 0; }
.row > :last-child { flex: none; margin-inline-start: auto; white-space: nowrap; font-variant-numeric: tabular-nums; }
label.row { align-items: center; margin-top: 0.4rem; padding: 0.6rem 0.75rem; border: var(--line); border-radius: 4px; cursor: pointer; }
label:has(:checked) { border-color: #2f7de1; box-shadow: inset 0 0 0 1px #2f7de1; }
input { flex: none; width: 1rem; height: 1rem; margin: 0; accent-color: #2f7de1; }
.option { display: block; font-size: 0.875rem; opacity: 0.75; }
.option, .note { white-space: pre-line; }
.facts + dl > .total:first-child { border-top: 0; }
.total { margin-top: 0.4rem; padding-top: 0.6rem; border-top: var(--line); font-size: 1.125rem; font-weight: 600; }
.facts { margin-top: 1.25rem; padding-bottom: 1rem; border-bottom: var(--line); }
.facts dt { flex: none; }
.facts .row > dd { flex: initial; font-weight: 600; text-align: end; white-space: normal; }
.aside { margin-top: 0.75rem; font-size: 0.875rem; opacity: 0.75; }
${OTHER_BILLS} { display: none; }
button { width: 100%; font: inherit; cursor: pointer; }
button + button { margin-top: 0.25rem; background: none; color: inherit; text-decoration: underline; }
a, button { display: inline-block; margin-top: 1rem; padding: 0.7rem 1.5rem; border: 1px solid transparent; border-radius: 4px; background: #60cdff; color: #000; font-weight: 600; text-decoration: none; }
a.download, a:has(+ a), a + a { display: block; }
a + a:not(.download), form + a { margin-top: 0.25rem; background: none; color: inherit; text-decoration: underline; }
a.download .option { font-weight: 400; opacity: 1; }
@media print { body { min-height: 0; } a { display: none !important; } }
`;

const SCRIPT = 'window.close()';

const MARKS = {
  success: 'm7.5 12.5 3 3 6-6.5',
  waiting: 'M12 7v5l3 2',
  neutral: 'M8 12h8',
  failure: 'M12 7v6m0 3.5v.1',
};

/**
 * Replaces the host application's policy, which knows nothing of this page. It has no `form-action`,
 * which would also stop the redirect to the shop or to PayPal after the review form.
 */
const POLICY = "default-src 'self'; base-uri 'none'; frame-ancestors 'none'";

/** Files rather than inline code, so that the page also passes a policy that a proxy adds. */
export function pageAssets(): Router {
  const cached = { 'Cache-Control': 'public, max-age=3600' };
  return Router()
    .get('/page.css', (_request, response) => void response.set(cached).type('css').send(STYLE))
    .get('/page.js', (_request, response) => void response.set(cached).type('js').send(SCRIPT));
}

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function linkTo(href: string, label: string): string {
  return `<a href="${escape(href)}">${escape(label)}</a>`;
}

/** The frame of every page that the backend shows to buyers. */
export function sendPage(
  response: Response,
  { publicUrl, shopName }: Settings,
  { lang, dir }: Language,
  page: Page,
): void {
  const {
    tone,
    title,
    paragraphs = [],
    markup = '',
    cause,
    smallPrint,
    link,
    refreshUrl,
    closes,
  } = page;
  const base = escape(publicUrl);
  response
    .type('html')
    .set({ 'Content-Security-Policy': POLICY, 'Referrer-Policy': 'no-referrer' });
  if (refreshUrl !== undefined) response.set('Refresh', refreshUrl ? `2; url=${refreshUrl}` : '2');
  response.send(`<!doctype html>
<html lang="${lang}" dir="${dir}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
${cause ? `<meta name="payflow-error" content="${escape(cause)}">` : ''}
<title>${escape(shopName ? `${title} – ${shopName}` : title)}</title>
<link rel="stylesheet" href="${base}/page.css">
<main>
${shopName ? `<p class="shop" dir="auto">${escape(shopName)}</p>` : ''}
${tone ? `<svg class="${tone}" viewBox="0 0 24 24" aria-hidden="true"><circle cx="12" cy="12" r="10"/><path d="${MARKS[tone]}"/></svg>` : ''}
<h1>${escape(title)}</h1>
${paragraphs.map((paragraph) => `<p>${escape(paragraph)}</p>`).join('\n')}
${markup}
${link ? linkTo(link.href, link.label) : ''}
${smallPrint ? `<small>${escape(smallPrint)}</small>` : ''}
</main>
${closes ? `<script src="${base}/page.js"></script>` : ''}
</html>`);
}
