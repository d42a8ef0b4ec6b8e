export declare function readCurrency(code?: string): string;
/** Amounts are held in hundredths whatever the currency, since `1000` and `1000.00` yen both pass. */
export declare function readAmount(name: string, text: string, currency: string): bigint;
export declare function writeAmount(hundredths: bigint, currency: string): string;
