export declare const PAY_PERIODS: string[];
/** Reads MMDDYYYY as the start of that day in UTC. */
export declare function readDate(text: string): number;
export declare function writeDate(time: number): string;
/** Like `21-May-04 04:47PM`. Scheduled payments run at midnight. */
export declare function writePaymentTime(time: number): string;
/** When the payment falls due that comes `count` periods after the start. */
export declare function dueDate(start: number, count: number, period: string, frequency?: string): number;
