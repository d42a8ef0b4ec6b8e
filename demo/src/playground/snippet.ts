import { find } from '../find.js';

const script = '<script src="https://shop.example/payflow/widget.js" async></script>';
const longestLine = 28;

function attribute([name, value]: [string, string]): string {
  if (!value) return name;
  // Single quotes keep JSON readable.
  const [quote, entity] = value.includes('"') ? ["'", '&#39;'] : ['"', '&quot;'];
  const escaped = value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll(quote, entity);
  return `${name}=${quote}${escaped}${quote}`;
}

export function showSnippet(attributes: Map<string, string>): void {
  const words = ['<payflow-checkout', ...[...attributes].map(attribute)];
  const line = words.join(' ');
  const tag = line.length > longestLine ? `${words.join('\n  ')}\n` : line;
  find('#snippet', HTMLElement).textContent = `${script}\n${tag}></payflow-checkout>`;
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
