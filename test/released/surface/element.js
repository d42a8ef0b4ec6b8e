import { readFileSync } from 'node:fs';
import { fileOf, importEntry } from './packages.js';

const WIDGET = '@payflow-checkout/widget';

/** Runs in a page for the script tag's build, and in Node for the module's. */
function describeElement(Element = globalThis.customElements.get('payflow-checkout')) {
  const attributes = Element.observedAttributes;
  const members = [];
  for (let link = new Element(); link; link = Object.getPrototypeOf(link))
    members.push(...Object.getOwnPropertyNames(link));
  return { attributes, members };
}

/** The manifest says what is public, and a name counts only if both builds have it too. */
export async function readElement(root, browser) {
  const page = await browser.newPage();
  await page.route('**', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto('http://127.0.0.1/');
  await page.addScriptTag({ path: fileOf(root, `${WIDGET}/widget.js`) });
  const builds = [
    await page.evaluate(describeElement),
    describeElement((await importEntry(root, WIDGET)).PayflowCheckout),
  ];

  const { modules } = JSON.parse(readFileSync(fileOf(root, `${WIDGET}/custom-elements.json`)));
  const element = modules
    .flatMap(({ declarations }) => declarations)
    .find(({ tagName }) => tagName === 'payflow-checkout');
  const listed = (kind) => (element[kind] ?? []).map(({ name }) => name);
  const built = (kind) =>
    listed(kind).filter((name) => builds.every((build) => build[kind].includes(name)));
  return {
    attributes: built('attributes'),
    'properties and methods of the element': built('members'),
    // test/reference.test.ts holds the manifest's parts and properties to the widget's source.
    'CSS parts': listed('cssParts'),
    'CSS properties': listed('cssProperties'),
    'DOM events': listed('events'),
    slots: listed('slots'),
  };
}
