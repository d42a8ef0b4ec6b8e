export interface Credentials {
    partner: string;
    vendor: string;
    user: string;
    password: string;
}
/** The login that the simulator takes unless it is given another. It opens no real account. */
export declare const SIMULATOR_CREDENTIALS: Readonly<Credentials>;
