import { html } from 'lit';
import { allUnanswered } from '../../actions/unanswered.js';
import { callout, heading } from '../../parts/layout.js';
import type { Screen } from '../../parts/screen.js';
import type { Takings } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { timeZone } from '../../words/times.js';
import { takingsCards } from './takings.js';
import { toDo } from './to-do.js';

/** The server may know nothing of these, so only this browser can bring them up. */
function lostAnswers(): unknown {
  return allUnanswered()
    .filter(({ accepted }) => !accepted)
    .map(({ label, href }) =>
      callout(
        'warn',
        `“${label}” got no answer`,
        'It may or may not have gone through.',
        html`<a class="button" href=${href}>Look into it</a>`,
      ),
    );
}

export const today: Screen = async (context) => {
  const [lists, takings] = await Promise.all([
    toDo(context),
    get<Takings>(pathOf('takings.json'), { timeZone: timeZone() }),
  ]);
  return {
    title: 'Today',
    content: html`<div class="title">${heading('Today')}</div>
      ${lostAnswers()}
      <div class="columns">
        <div class="stack">${lists}</div>
        <div class="stack">${takingsCards(takings)}</div>
      </div>`,
  };
};
