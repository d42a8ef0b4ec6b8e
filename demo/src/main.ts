import { setUpCart } from './cart.js';
import { showEvents } from './event-log.js';
import { showExchanges } from './exchange-log.js';
import { setUpModePicker } from './mode-picker.js';

setUpCart();
setUpModePicker();
showEvents();
void showExchanges();
