const MEGABYTES = 20;

/** For a file, and for what a workbook unpacks to. */
export const SIZE_LIMIT = MEGABYTES * 2 ** 20;

export const PAST_THE_LIMIT = `more than ${MEGABYTES} MB, which is the limit`;
