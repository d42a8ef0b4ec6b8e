import { find } from '../find.js';

/** What stands before the button under `from-form`, in the preview and in the snippet. */
export const sampleFields = `<label>Item <select name="sku">
  <option value="mug">Mug</option>
  <option value="bowl">Bowl</option>
</select></label>
<label>Initials
  <input name="option[Initials]">
</label>
<label>Quantity
  <input name="quantity" value="1">
</label>`;

export function showSampleForm(isShown: boolean): void {
  const holder = find('#sample-fields', HTMLElement);
  if (isShown === holder.hasChildNodes()) return;
  holder.innerHTML = isShown ? sampleFields : '';
  for (const label of holder.children) label.className = 'field';
}
