import { html, nothing, type TemplateResult } from 'lit';
import { empty, heading } from '../../parts/layout.js';
import { agreementRow, pager, profileRow, rows, type Row } from '../../parts/rows.js';
import { linkTo, type Screen, type ScreenContext } from '../../parts/screen.js';
import type { Page } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';

const TABS = { agreements: 'Agreements', profiles: 'Recurring profiles' };

function listOf(
  resource: keyof typeof TABS,
  rowOf: (record: never, query: ScreenContext['query']) => Row,
  none: TemplateResult,
): Screen {
  return async ({ query }) => {
    const page = await get<Page<never>>(pathOf(resource), { cursor: query.cursor });
    return {
      title: TABS[resource],
      content: html`<div class="title">
          ${heading('Billing')}
          <nav class="switch" aria-label="Billing">
            ${Object.entries(TABS).map(
              ([path, label]) =>
                html`<a href=${linkTo(path)} aria-current=${path === resource ? 'page' : nothing}
                  >${label}</a
                >`,
            )}
          </nav>
        </div>
        <div class="card long-numbers">
          ${page.data.length > 0 ? rows(page.data.map((record) => rowOf(record, query))) : none}
        </div>
        ${pager(resource, query, page)}`,
    };
  };
}

export const agreements = listOf(
  'agreements',
  agreementRow,
  empty('No agreements yet', 'An agreement lets you charge a buyer again, when you choose to.'),
);

export const profiles = listOf(
  'profiles',
  profileRow,
  empty('No recurring profiles yet', 'With a profile, PayPal charges a buyer on a schedule.'),
);
