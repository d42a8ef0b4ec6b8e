import { Desk } from './frame/desk.js';
import { ActionDialog } from './frame/dialog.js';
import { SignIn } from './frame/sign-in.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/frame.css';
import './styles/lists.css';
import './styles/records.css';
import './styles/takings.css';
import './styles/print.css';

customElements.define('payflow-desk-sign-in', SignIn);
customElements.define('payflow-desk-dialog', ActionDialog);
customElements.define('payflow-desk', Desk);
