import { setUpCart } from './cart.js';
import { showEvents } from './event-log.js';
import { showExchanges } from './exchange-log.js';
import { keepForms } from './form-memory.js';
import { setUpModePicker } from './mode-picker.js';

keepForms();
setUpCart();
setUpModePicker();
showEvents();
void showExchanges();
