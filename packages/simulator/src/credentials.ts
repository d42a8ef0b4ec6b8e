export interface Credentials {
  partner: string;
  vendor: string;
  user: string;
  password: string;
}

/** The login that the simulator takes unless it is given another. It opens no real account. */
export const SIMULATOR_CREDENTIALS: Readonly<Credentials> = Object.freeze({
  partner: 'PayPal',
  vendor: 'simulator-vendor',
  user: 'simulator-user',
  password: 'simulator-password',
});
