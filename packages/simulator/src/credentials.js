/** The login that the simulator takes unless it is given another. It opens no real account. */
export const SIMULATOR_CREDENTIALS = Object.freeze({
    partner: 'PayPal',
    vendor: 'simulator-vendor',
    user: 'simulator-user',
    password: 'simulator-password',
});
