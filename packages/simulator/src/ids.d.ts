export declare const newToken: () => string;
export declare const newBaid: () => string;
export declare const newProfileId: (prefix: "RT" | "I-") => string;
export declare const newPnref: () => string;
export declare const newPpref: () => string;
export declare const newCorrelationId: () => string;
