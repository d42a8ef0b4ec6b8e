import { html, type TemplateResult } from 'lit';
import type { Flow, Phase } from './flow.js';
import { hasText, type TextKey, texts } from './texts.js';

/** Errors that another try at the same order cannot cure. */
const FINAL_ERRORS = ['already_paid', 'duplicate_invoice', 'order_expired', 'undone', 'not_found'];

/** What is drawn inside the status circle. In any other phase the circle is a spinner. */
const icons: Partial<Record<Phase, string>> = {
  success: 'M6.5 10.5l2.5 2 4.5-5',
  pending: 'M10 6v4l2.5 2',
  unfinished: 'M10 6v4l2.5 2',
  cancel: 'M7 10h6',
  error: 'M10 6v4m0 3.5v0',
};

function messageOf({ phase, checkout, problem }: Flow, language?: string): string {
  if (phase === 'idle') return '';
  if (phase === 'error' && problem) {
    // A refusal is worded by the merchant for the buyer. Other messages are for the developer.
    if (problem.code === 'refused') return problem.message;
    if (hasText(problem.code)) return texts[problem.code];
  }
  if (!checkout) return texts[phase];
  const { status, amount, currency } = checkout;
  return texts[status === 'paid' ? status : phase].replace('{amount}', () =>
    Number(amount).toLocaleString(language, { style: 'currency', currency }),
  );
}

function actionsOf({ phase, problem }: Flow): TextKey[] {
  if (phase === 'waiting') return ['showAction', 'cancelAction'];
  if (phase === 'unfinished') return ['continueAction', 'cancelAction'];
  return phase === 'error' && !FINAL_ERRORS.includes(problem?.code ?? '') ? ['retryAction'] : [];
}

/** Where things stand, and what the buyer can do. The live region is there even while empty. */
export function statusView(
  flow: Flow,
  language: string | undefined,
  act: (action: TextKey) => void,
): TemplateResult {
  const icon = icons[flow.phase];
  const action = (key: TextKey): TemplateResult =>
    html`<button part="action" @click=${() => act(key)}>${texts[key]}</button>`;
  return html`
    <p part="status" role="status" class="${flow.phase} ${icon ? '' : 'busy'}">
      <svg viewBox="0 0 20 20" aria-hidden="true">
        <circle cx="10" cy="10" r="8" />
        <path d=${icon ?? ''} />
      </svg>
      ${messageOf(flow, language)}
    </p>
    <div class="actions">${actionsOf(flow).map(action)}</div>
  `;
}
