import { html, nothing, type TemplateResult } from 'lit';
import type { Values } from '../actions/action.js';

interface Field {
  name: string;
  label: string;
  type?: 'text' | 'search' | 'date';
  value?: string;
  placeholder?: string;
  required?: boolean;
  maxLength?: number;
}

export function field(options: Field): TemplateResult {
  const { name, label, type = 'text', value = '', placeholder, required, maxLength } = options;
  return html`<label class="field ${type}">
    <span>${label}</span>
    <input
      name=${name}
      type=${type}
      .value=${value}
      placeholder=${placeholder ?? nothing}
      maxlength=${maxLength ?? nothing}
      max=${type === 'date' ? '9999-12-31' : nothing}
      ?required=${required}
      autocomplete="off"
    />
  </label>`;
}

export function choice(
  type: 'radio' | 'checkbox',
  name: string,
  value: string,
  label: string,
): TemplateResult {
  return html`<label class="choice">
    <input type=${type} name=${name} value=${value} ?required=${type === 'radio'} />${label}
  </label>`;
}

/** The fields of the form that heard the event, without the empty ones. */
export function valuesOf({ currentTarget }: Event): Values {
  const values: Values = {};
  new FormData(currentTarget as HTMLFormElement).forEach((value, name) => {
    if (typeof value === 'string' && value.trim()) values[name] = value.trim();
  });
  return values;
}
