import { html, nothing, type TemplateResult } from 'lit';
import type { Tone } from '../words/statuses.js';

/** The frame gives the heading the focus when a screen opens. */
export const heading = (title: string): TemplateResult => html`<h1 tabindex="-1">${title}</h1>`;

export function card(title: string, content: unknown, aside: unknown = nothing): TemplateResult {
  return html`<section class="card">
    <header>
      <h2>${title}</h2>
      ${aside}
    </header>
    ${content}
  </section>`;
}

export function empty(title: string, advice: string): TemplateResult {
  return html`<div class="empty">
    <strong>${title}</strong>
    <p>${advice}</p>
  </div>`;
}

export function callout(
  tone: Tone,
  title: string,
  text: unknown,
  controls: unknown = nothing,
): TemplateResult {
  return html`<div class="callout ${tone}">
    <div>
      <strong>${title}</strong>
      <p>${text}</p>
    </div>
    <div class="buttons">${controls}</div>
  </div>`;
}

/** Pairs of a name and a value. One with no value is left out. */
export function facts(pairs: [name: string, value: unknown][]): TemplateResult {
  return html`<dl class="facts">
    ${pairs.map(([name, value]) =>
      value
        ? html`<div>
            <dt>${name}</dt>
            <dd>${value}</dd>
          </div>`
        : nothing,
    )}
  </dl>`;
}

export function button(label: string, press: () => void, kind = ''): TemplateResult {
  return html`<button type="button" class=${kind} @click=${press}>${label}</button>`;
}

export function recordHeader(
  back: { href: string; label: string },
  title: string,
  badges: unknown,
  controls: unknown,
): TemplateResult {
  return html`<a class="back" href=${back.href}>${back.label}</a>
    <div class="title">
      <div class="named">${heading(title)}<span class="badges">${badges}</span></div>
      <div class="buttons">${controls}</div>
    </div>`;
}
