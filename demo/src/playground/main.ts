import { render } from 'lit';
import { showEvents } from '../event-log.js';
import { showExchanges } from '../exchange-log.js';
import { find } from '../find.js';
import { choose, chosenAttributes, valueOf } from './choices.js';
import { controls } from './controls.js';
import { fields } from './fields.js';
import { showSampleForm } from './sample-form.js';
import { copySnippet, showSnippet } from './snippet.js';

const preview = find('#preview', HTMLElement);
const widget = find('payflow-checkout', HTMLElement, preview);

function draw(): void {
  const attributes = chosenAttributes();
  for (const name of widget.getAttributeNames()) {
    if (!attributes.has(name)) widget.removeAttribute(name);
  }
  for (const [name, value] of attributes) widget.setAttribute(name, value);
  preview.classList.toggle('dark', !!valueOf('dark'));
  showSampleForm(attributes.has('from-form'));
  showSnippet(attributes);
  render(controls({ change, sign }), find('#controls', HTMLElement));
}

function change(name: string, value: string): void {
  choose(name, value);
  draw();
  if (name === 'sells' && value === 'order' && !valueOf('order')) sign();
}

function sign(): void {
  fetch('/signed-order', { method: 'POST' })
    .then(async (response) => change('order', await response.text()))
    // The demo has stopped, which the list of gateway calls says.
    .catch(() => change('order', ''));
}

find('#reset', HTMLButtonElement).addEventListener('click', () => {
  for (const { name, initial = '' } of fields) choose(name, initial);
  draw();
});
find('#copy', HTMLButtonElement).addEventListener('click', () => void copySnippet());
draw();
showEvents();
void showExchanges();
