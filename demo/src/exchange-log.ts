import { html, type TemplateResult } from 'lit';
import { find } from './find.js';
import { renderLog, type LogEntry } from './log-view.js';
import { restEntry, type RestExchange } from './rest-exchange.js';

type Fields = Record<string, string>;

interface Exchange {
  gateway?: undefined;
  request: Fields;
  response?: Fields;
}

const refreshMilliseconds = 1000;
const actionNames: Fields = {
  S: 'Set Express Checkout',
  G: 'Get buyer details',
  D: 'Do payment',
};
const typeNames: Fields = { D: 'Capture', V: 'Void', C: 'Refund', I: 'Inquiry' };

/** Lists what the backend and the simulated gateway say to each other, for as long as they run. */
export async function showExchanges(): Promise<void> {
  const container = find('#exchanges', HTMLElement);
  for (;;) {
    try {
      const exchanges = (await (await fetch('/exchanges')).json()) as (Exchange | RestExchange)[];
      const entries = exchanges.map((each) =>
        each.gateway === 'rest' ? restEntry(each) : toEntry(each),
      );
      renderLog(container, entries, 'Each request and its answer appear here.');
    } catch {
      renderLog(container, [], 'The demo has stopped. Start it again and reload this page.');
    }
    await new Promise((resolve) => setTimeout(resolve, refreshMilliseconds));
  }
}

function nameOf({ ACTION = '', TRXTYPE = '', BAID }: Fields): string {
  if (ACTION === 'D' && BAID) return 'Charge agreement';
  return actionNames[ACTION] ?? typeNames[TRXTYPE] ?? `TRXTYPE=${TRXTYPE}`;
}

function toEntry({ request, response = {} }: Exchange): LogEntry {
  return {
    title: nameOf(request),
    note: response.RESULT ? `RESULT=${response.RESULT}` : 'no answer',
    tone: response.RESULT === '0' ? 'good' : 'bad',
    body: html`${fieldList('Request', request)} ${fieldList('Answer', response)}`,
  };
}

function fieldList(heading: string, fields: Fields): TemplateResult {
  const lines = Object.entries(fields).map(([name, value]) => html`<b>${name}</b>=${value}<br />`);
  return html`<h4>${heading}</h4>
    <pre>${lines}</pre>`;
}
