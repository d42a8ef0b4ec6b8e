import { css, html, LitElement } from 'lit';

class BareButton extends LitElement {
  static styles = css`
    :host {
      display: block;
    }
    button {
      display: block;
      width: 100%;
      height: 48px;
      font: 16px system-ui;
    }
  `;

  render() {
    return html`<button>Checkout with PayPal</button>`;
  }
}

globalThis.customElements.define('bare-button', BareButton);
