import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { applies, faultOf, valueOf } from './choices.js';
import { type Field, groups } from './fields.js';

interface Handlers {
  change: (name: string, value: string) => void;
  sign: () => void;
}

function control(field: Field, { change }: Handlers): TemplateResult {
  const { name, options, input, fallback } = field;
  const value = valueOf(name);
  const onInput = ({ target }: { target: { value: string } }): void => change(name, target.value);
  const [id, note] = [`field-${name}`, `note-${name}`];
  if (options) {
    return html`<select id=${id} aria-describedby=${note} @change=${onInput}>
      ${options.map(
        (option) =>
          html`<option value=${option.value} .selected=${live(option.value === value)}>
            ${option.text}
          </option>`,
      )}
    </select>`;
  }
  if (input === 'textarea') {
    return html`<textarea
      id=${id}
      rows="2"
      spellcheck="false"
      autocapitalize="off"
      aria-describedby=${note}
      aria-invalid=${!!faultOf(field)}
      .value=${live(value)}
      @input=${onInput}
    ></textarea>`;
  }
  return html`<input
    id=${id}
    spellcheck="false"
    autocapitalize="off"
    autocomplete="off"
    placeholder=${fallback ?? nothing}
    aria-describedby=${note}
    aria-invalid=${!!faultOf(field)}
    .value=${live(value)}
    @input=${onInput}
  />`;
}

function row(field: Field, handlers: Handlers): TemplateResult {
  const { name, label, input, hint, wide } = field;
  const title = label ?? html`<code>${name}</code>`;
  if (input === 'checkbox') {
    const toggle = (): void => handlers.change(name, valueOf(name) ? '' : 'on');
    return html`<label class="tick">
      <input type="checkbox" .checked=${live(!!valueOf(name))} @change=${toggle} />${title}
    </label>`;
  }
  const fault = faultOf(field);
  return html`<div class=${wide || input === 'textarea' ? 'wide' : nothing}>
    <label for="field-${name}">${title}</label>
    ${control(field, handlers)}
    <small id="note-${name}" aria-live="polite">${fault ? `${fault}, so left out` : hint}</small>
    ${
      name === 'order'
        ? html`<button type="button" @click=${handlers.sign}>Sign a new order</button>`
        : nothing
    }
  </div>`;
}

export function controls(handlers: Handlers): TemplateResult[] {
  return Object.entries(groups).map(
    ([title, fields], index) =>
      html`<section aria-labelledby="group-${index}">
        <h2 id="group-${index}">${title}</h2>
        ${fields.map((field) => (applies(field) ? row(field, handlers) : nothing))}
      </section>`,
  );
}
