/** The only fields that are ever sent. The backend reads them as it reads a plain form's. */
const SENT =
  /^(sku|amount|currency|period|note|email|reference|quantity|(quantity|option)\[.*\])$/s;

export type Field = [name: string, value: string];

/** The element's form. Safari before 16.4 ties no custom element to one, so this does not ask. */
export function formOf(element: Element): HTMLFormElement | null | undefined {
  const id = element.getAttribute('form');
  const start = id ? (element.getRootNode() as Partial<Document>).getElementById?.(id) : element;
  return start?.closest('form');
}

/** What the element's form says about the purchase, in document order. */
export function fieldsOf(element: Element): Field[] {
  return [...new FormData(formOf(element) ?? undefined)].filter(
    (field): field is Field => SENT.test(field[0]) && typeof field[1] === 'string',
  );
}

/** Of fields that share a name the last is focused, which is the "Other" box after radio buttons. */
export function focusField(element: Element, name: string): void {
  const controls = [...(formOf(element)?.elements ?? [])] as HTMLInputElement[];
  controls
    .filter((control) => control.name === name)
    .pop()
    ?.focus();
}
