import { find } from '../find.js';
import { sampleFields } from './sample-form.js';

const script = '<script async\n  src="https://shop.example/payflow/widget.js"\n></script>';

function attribute([name, value]: [string, string]): string {
  if (!value) return name;
  // Single quotes keep JSON readable.
  const [quote, entity] = value.includes('"') ? ["'", '&#39;'] : ['"', '&quot;'];
  const escaped = value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll(quote, entity);
  return `${name}=${quote}${escaped}${quote}`;
}

export function showSnippet(attributes: Map<string, string>): void {
  const words = ['<payflow-checkout', ...[...attributes].map(attribute)];
  const button = `${words.join('\n  ')}\n></payflow-checkout>`;
  const markup = attributes.has('from-form')
    ? `<form>\n${sampleFields}\n${button}\n</form>`
    : button;
  find('#snippet', HTMLElement).textContent = `${script}\n${markup}`;
  find('#copied', HTMLElement).textContent = '';
}

export async function copySnippet(): Promise<void> {
  const snippet = find('#snippet', HTMLElement);
  const status = find('#copied', HTMLElement);
  try {
    await navigator.clipboard.writeText(snippet.textContent);
    status.textContent = 'Copied.';
  } catch {
    // The browser may refuse, and over plain http only localhost has a clipboard.
    getSelection()?.selectAllChildren(snippet);
    status.textContent = 'Selected. Copy it with your keyboard or menu.';
  }
}
