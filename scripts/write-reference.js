// Writes the widget's custom elements manifest and its reference page, from the element's JSDoc.
import { writeFileSync } from 'node:fs';
import { referenceFiles } from './reference.js';

for (const [path, text] of await referenceFiles()) {
  writeFileSync(path, text);
  console.log(`Wrote ${path}`);
}
