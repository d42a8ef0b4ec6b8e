import { setUpCart } from './cart.js';
import { setUpDonation } from './donation.js';
import { showEvents } from './event-log.js';
import { showExchanges } from './exchange-log.js';
import { setUpModePicker } from './mode-picker.js';

setUpCart();
setUpDonation();
setUpModePicker();
showEvents();
void showExchanges();
