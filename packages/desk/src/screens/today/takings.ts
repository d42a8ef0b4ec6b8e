import { html, svg, type TemplateResult } from 'lit';
import { card, empty, facts } from '../../parts/layout.js';
import type { Takings } from '../../api/records.js';
import { count, money } from '../../words/formats.js';
import { day } from '../../words/times.js';

type InCurrency = Takings['data'][number];

const [STEP, BAR, HEIGHT] = [10, 7, 64];

/** Amounts become numbers here for the height of a bar, and for nothing that is read. */
function chart({ days, currency }: InCurrency): TemplateResult {
  const values = days.map(({ kept }) => Number(kept));
  const [top, bottom] = [Math.max(0, ...values), Math.min(0, ...values)];
  const scale = (HEIGHT - 2) / (top - bottom || 1);
  const zero = top > 0 || bottom < 0 ? top * scale + 1 : HEIGHT - 1;
  const best = days[values.indexOf(top)];
  const summary =
    best && top > 0 ? `Best day: ${day(best.date)}, ${money(best.kept, currency)}` : '';
  const bars = days.map(({ date, kept }, index) => {
    const value = Number(kept);
    const height = Math.max(1, Math.abs(value) * scale);
    return svg`<rect class=${value > 0 ? 'gain' : value < 0 ? 'loss' : 'none'}
      x=${index * STEP} y=${value < 0 ? zero : zero - height} width=${BAR} height=${height} rx="1"
    ><title>${day(date)}: ${money(kept, currency)}</title></rect>`;
  });
  return html`<div class="chart">
    <svg
      viewBox="0 0 ${days.length * STEP - (STEP - BAR)} ${HEIGHT}"
      preserveAspectRatio="none"
      role="img"
      aria-label="Takings in ${currency} by day. ${summary}"
    >
      ${bars}
    </svg>
    <p aria-hidden="true"><span>${days[0] && day(days[0].date)}</span><span>Today</span></p>
  </div>`;
}

export function takingsCards({ data }: Takings): unknown {
  if (data.length === 0)
    return card(
      'Last 30 days',
      empty('No takings in these days', 'Each currency gets its own total here.'),
    );
  return data.map((takings) => {
    const { currency, kept, taken, returned, payments } = takings;
    return card(
      `Last 30 days in ${currency}`,
      html`<p class="kept"><b>${money(kept, currency)}</b> before PayPal’s fees</p>
        ${chart(takings)}
        <div class="sums">
          ${facts([
            ['Payments', count(payments)],
            ['Taken', money(taken, currency)],
            ['Returned', money(returned, currency)],
          ])}
        </div>`,
    );
  });
}
