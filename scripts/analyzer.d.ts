// The analyzer's own declarations cover its configuration, but not these functions.

declare module '@custom-elements-manifest/analyzer' {
  export function create(options: {
    modules: unknown[];
    plugins: unknown[];
  }): import('custom-elements-manifest/schema.js').Package;
}

declare module '@custom-elements-manifest/analyzer/*/lit.js' {
  export function litPlugin(): unknown[];
}
