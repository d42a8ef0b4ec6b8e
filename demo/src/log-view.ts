import { html, render, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';

export interface LogEntry {
  title: string;
  note: string;
  tone: 'good' | 'bad' | 'plain';
  body: TemplateResult;
}

/** Draws a log with its newest entry on top. Entries that the visitor opened stay open. */
export function renderLog(container: HTMLElement, entries: LogEntry[], whenEmpty: string): void {
  const rows = repeat(
    [...entries.entries()].reverse(),
    ([position]) => position,
    ([, { title, note, tone, body }]) =>
      html`<details>
        <summary>${title} <span class=${tone}>${note}</span></summary>
        ${body}
      </details>`,
  );
  render(entries.length > 0 ? rows : html`<p class="empty">${whenEmpty}</p>`, container);
}
