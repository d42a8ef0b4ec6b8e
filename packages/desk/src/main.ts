import { LitElement } from 'lit';

customElements.define('payflow-desk', class extends LitElement {});
