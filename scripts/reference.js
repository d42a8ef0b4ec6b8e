import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from './commands.js';
import { analyzeElement } from './element-manifest.js';

/** @param {string} [text] */
const code = (text) => (text ? `\`${text}\`` : '');

/**
 * @template {{ name: string, description?: string }} Entry
 * @param {Entry[] | undefined} entries
 * @param {Record<string, (entry: Entry) => string | undefined>} columns Those before the description.
 */
function table(entries = [], columns) {
  const titles = [...Object.keys(columns), 'Description'];
  const rows = entries.map((entry) => {
    if (!entry.description) throw new Error(`Describe ${entry.name} in the element's JSDoc.`);
    return [...Object.values(columns).map((cell) => code(cell(entry))), entry.description];
  });
  return [titles, titles.map(() => '-'), ...rows]
    .map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|').replaceAll(/\s+/g, ' ')))
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** @param {import('./element-manifest.js').Element} element */
function page({ attributes, members, events, slots, cssParts, cssProperties }) {
  const methods = members?.filter(({ kind }) => kind === 'method');
  return `# Widget reference

<!-- Edit the JSDoc in packages/widget/src/payflow-checkout.ts, then run: npm run reference -->

All that \`<payflow-checkout>\` offers, generated from its
[custom elements manifest](../../packages/widget/custom-elements.json). [The widget](widget.md) and
[Styling](appearance.md#styling) show it in use.

## Attributes

Set exactly one of \`sku\`, \`items\`, \`order\` and \`amount\`. Each attribute is also a property, in
camel case. Only a property can take an array or an object.

${table(attributes, {
  Attribute: ({ name }) => name,
  Type: ({ type }) => type?.text,
  Default: (attribute) => attribute.default,
})}

## Methods

${table(methods, { Method: ({ name }) => `${name}()` })}

## Events

Events bubble and cross shadow roots. [The widget](widget.md#events) describes their details.

${table(events, {
  Event: ({ name }) => name,
  Detail: ({ type }) => type.text.replace(/^CustomEvent<(.*)>$/, '$1'),
})}

## Slots

${table(slots, { Slot: ({ name }) => name })}

## Parts

${table(cssParts, { Part: ({ name }) => `::part(${name})` })}

## CSS properties

${table(cssProperties, { Property: ({ name }) => name, Default: (property) => property.default })}
`;
}

/**
 * The manifest and the page that is made from it, by path. Both are committed, so that no build
 * has to wait for the analyzer.
 * @returns {Promise<Map<string, string>>}
 */
export async function referenceFiles() {
  const { manifest, element } = analyzeElement();
  const texts = {
    'packages/widget/custom-elements.json': JSON.stringify(manifest, null, 2),
    'docs/reference/widget-reference.md': page(element),
  };
  /** @type {Map<string, string>} */
  const files = new Map();
  for (const [path, text] of Object.entries(texts)) {
    const filepath = join(root, path);
    files.set(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}
