import { LitElement } from 'lit';

/** The desk owns its page, so its elements have no shadow root and share one style sheet. */
export class PageElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}
