import { html, nothing, type TemplateResult } from 'lit';
import type { LogEntry } from './log-view.js';

export interface RestExchange {
  gateway: 'rest';
  call: string;
  method: string;
  path: string;
  body?: unknown;
  status?: number;
  answer?: unknown;
  response?: { status?: string; issue?: string };
}

const callNames: Record<string, string> = {
  token: 'Get access token',
  set: 'Create order',
  get: 'Read order',
  patch: 'Update order',
  do: 'Pay order',
  capture: 'Capture',
  void: 'Void',
  reauthorize: 'Reauthorize',
  refund: 'Refund',
  inquiry: 'Read payment',
  verify: 'Verify webhook',
};

export function restEntry({
  call,
  method,
  path,
  body,
  status,
  answer,
  response,
}: RestExchange): LogEntry {
  return {
    title: callNames[call] ?? call,
    note: status ? `${status} ${response?.issue ?? response?.status ?? ''}`.trim() : 'no answer',
    tone: status && status < 300 ? 'good' : 'bad',
    body: html`${message('Request', `${method} ${path}`, body)}
    ${status ? message('Answer', `HTTP ${status}`, answer) : nothing}`,
  };
}

function message(heading: string, firstLine: string, json: unknown): TemplateResult {
  const text = json === undefined ? '' : `\n${JSON.stringify(json, null, 1)}`;
  return html`<h4>${heading}</h4>
    <pre><b>${firstLine}</b>${text}</pre>`;
}
