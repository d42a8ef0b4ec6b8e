import { html } from 'lit';
import { find } from './find.js';
import { renderLog, type LogEntry } from './log-view.js';

const tones: Record<string, LogEntry['tone']> = {
  'payflow-start': 'plain',
  'payflow-success': 'good',
  'payflow-pending': 'plain',
  'payflow-cancel': 'plain',
  'payflow-error': 'bad',
};

/** Lists the widgets' events. They bubble, so one listener for each type hears every widget. */
export function showEvents(): void {
  const container = find('#events', HTMLElement);
  const entries: LogEntry[] = [];
  const draw = (): void => renderLog(container, entries, 'Press any PayPal button to begin.');

  for (const [type, tone] of Object.entries(tones)) {
    document.addEventListener(type, (event) => {
      const { detail } = event as CustomEvent<unknown>;
      const body = html`<pre>${JSON.stringify({ detail }, null, 2)}</pre>`;
      entries.push({ title: type, note: new Date().toLocaleTimeString(), tone, body });
      draw();
    });
  }
  draw();
}
