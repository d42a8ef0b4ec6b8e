import type { Language } from '../page/language.js';
import type { Action, Heading } from './status-line.js';

/** PayPal's mark as an SVG path. The build takes it from simple-icons. */
declare const PAYPAL_MARK_PATH: string;

const CLOCK = 'M10 6v4l2.5 2';

/** What is drawn inside the status circle. Under any other heading the circle is a spinner. */
const icons: Partial<Record<Heading, string>> = {
  success: 'M6.5 10.5l2.5 2 4.5-5',
  pending: CLOCK,
  unfinished: CLOCK,
  review: CLOCK,
  cancel: 'M7 10h6',
  error: 'M10 6v4m0 3.5v0',
};

interface Appearance {
  language: Language;
  label: string;
  /** The button's colour and shape, as class names. */
  look: string;
  disabled: boolean;
  locked: boolean;
  heading: Heading;
  message: string;
  actions: Action[];
  receiptUrl?: string;
}

type Attributes = Record<string, string | number>;

function set<E extends Element>(element: E, attributes: Attributes, ...children: Node[]): E {
  for (const name in attributes) element.setAttribute(name, String(attributes[name]));
  element.append(...children);
  return element;
}

function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  return set(document.createElement(tag), attributes, ...children);
}

function svg(tag: string, attributes: Attributes = {}, ...children: Node[]): SVGElement {
  return set(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, ...children);
}

function icon(size: number, ...shapes: Node[]): SVGElement {
  return svg('svg', { viewBox: `0 0 ${size} ${size}`, 'aria-hidden': 'true' }, ...shapes);
}

/** Leaves an unchanged text alone, which a live region would otherwise say again. */
function write(node: Node, text = ''): void {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * The button and the lines under it. Their structure never changes, so they need no templates:
 * that leaves out half of Lit's weight, and with it the need for a Trusted Types policy.
 */
export class View {
  readonly #before = html('span');
  readonly #after = html('span');
  /** An element, because a page translator replaces text nodes. */
  readonly #message = html('span');
  readonly #actions = html('div', { class: 'actions' });
  readonly #act: (action: Action) => void;
  #shownActions = '';
  #mark?: SVGElement;

  readonly button = html(
    'button',
    { part: 'button', type: 'button' },
    this.#before,
    html(
      'slot',
      { name: 'logo' },
      icon(24, svg('path', { d: PAYPAL_MARK_PATH })),
      html('b', {}, new Text('PayPal')),
    ),
    this.#after,
  );

  /** There even while empty: a live region must exist before it can speak. */
  readonly #status = html('p', { part: 'status', role: 'status', tabindex: -1 });

  readonly root = html('div', {}, this.button, this.#status);

  constructor(start: () => void, act: (action: Action) => void) {
    this.button.onclick = start;
    this.#act = act;
  }

  /** Brings the status line into view, and gives it the focus. */
  reveal(): void {
    this.#status.focus();
    this.#status.scrollIntoView({ block: 'center' });
  }

  show({
    language,
    label,
    look,
    disabled,
    locked,
    heading,
    message,
    actions,
    receiptUrl,
  }: Appearance): void {
    const { lang, dir = 'ltr', ready, texts } = language;
    set(this.root, { lang, dir, class: ready ? 'root' : 'root translating' });

    // A locked button is only marked as disabled, so that it keeps the focus.
    set(this.button, {
      class: `pay ${look}`,
      'aria-label': label,
      'aria-disabled': String(locked),
    });
    this.button.disabled = disabled;
    const [before, after] = label.split('PayPal');
    write(this.#before, before);
    write(this.#after, after);

    set(this.#status, { class: `${heading} ${icons[heading] ? '' : 'busy'}` });
    if (!this.#mark) {
      // Most buttons are never pressed, and need nothing under them but the empty live region.
      if (heading === 'idle') return;
      this.#mark = svg('path');
      this.#status.append(
        icon(20, svg('circle', { cx: 10, cy: 10, r: 8 }), this.#mark),
        this.#message,
      );
      this.root.append(this.#actions);
    }
    set(this.#mark, { d: icons[heading] ?? '' });
    write(this.#message, message);

    const labels = [receiptUrl, texts.receiptAction, actions.map((action) => texts[action])].join();
    if (labels === this.#shownActions) return;
    this.#shownActions = labels;
    // The focused action is about to be removed, so move the focus to the button.
    if (this.#actions.matches(':focus-within')) this.button.focus();
    this.#actions.replaceChildren(
      ...actions.map((action) => {
        const button = html('button', { part: 'action' }, new Text(texts[action]));
        button.onclick = () => this.#act(action);
        return button;
      }),
    );
    if (!receiptUrl) return;
    // Open a new tab, because the shop's page may be in a frame, and the receipt refuses to be
    // framed.
    const link = { part: 'action', href: receiptUrl, target: '_blank' };
    this.#actions.append(html('a', link, new Text(texts.receiptAction)));
  }
}
