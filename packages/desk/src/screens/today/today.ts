import { html } from 'lit';
import { heading } from '../../parts/layout.js';
import type { Screen } from '../../parts/screen.js';
import type { Takings } from '../../server/records.js';
import { get, pathOf } from '../../server/requests.js';
import { takingsCards } from './takings.js';
import { toDo } from './to-do.js';

export const today: Screen = async (visit) => {
  const [lists, takings] = await Promise.all([toDo(visit), get<Takings>(pathOf('takings.json'))]);
  return {
    title: 'Today',
    content: html`<div class="title">${heading('Today')}</div>
      <div class="columns">
        <div class="stack">${lists}</div>
        <div class="stack">${takingsCards(takings)}</div>
      </div>`,
  };
};
