import { html, nothing, type TemplateResult } from 'lit';
import { button } from '../parts/layout.js';
import { linkTo } from '../parts/screen.js';
import type { Session } from '../api/records.js';
import { capitalized } from '../words/formats.js';
import { TABS, type Route } from './routes.js';

export const logo = html`<svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
  <rect width="24" height="24" rx="6" />
  <path d="M7.5 6h9v12l-2.25-1.5L12 18l-2.25-1.5L7.5 18zM10.25 9.5h3.5M10.25 12.5h3.5" />
</svg>`;

export function masthead(
  { shopName, env }: Session,
  route: Route,
  signOut: () => void,
): TemplateResult {
  const banner = html`<p class="test-banner">
    <b>${capitalized(env)}.</b> No real money moves here.
  </p>`;
  return html`<header class="masthead">
    ${env === 'live' ? nothing : banner}
    <div class="bar">
      <span class="shop">${logo}<bdi>${shopName ?? 'Order desk'}</bdi></span>
      <nav aria-label="Desk">
        ${Object.entries(TABS).map(
          ([tab, path]) =>
            html`<a href=${linkTo(path)} aria-current=${tab === route.tab ? 'page' : nothing}
              >${tab}</a
            >`,
        )}
      </nav>
      ${button('Sign out', signOut, 'small quiet')}
    </div>
  </header>`;
}
