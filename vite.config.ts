import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { siPaypal } from 'simple-icons';
import { minify } from 'uglify-js';
import { defineConfig, type Plugin } from 'vite';

const MAX_GZIPPED_BYTES = 12_000;

/** Drops the line breaks and indentation of Lit templates, none of which holds running text. */
const compactTemplates: Plugin = {
  name: 'compact-templates',
  enforce: 'pre',
  transform: {
    filter: { id: /widget\/src\/.*\.ts$/ },
    handler: (code) =>
      code.replace(/(?<=\bhtml`)[^`]*/g, (template) =>
        template.replace(/(?<=^|>)\s*\n\s*|\s*\n\s*(?=<|\/?>|$)/g, '').replace(/\s*\n\s*/g, ' '),
      ),
  },
};

/**
 * Properties that the build may shorten in the classic script: our own, then Lit's private ones.
 * None may be a name that the DOM, the backend, a page or the review panel uses, or be
 * written in quotes.
 */
const INNER_NAMES = `
  actions asksShop decision earlier failure heading isAllowed isInDoubt isOutdated
  language load locked look mayHaveChanged outcome page popup problem promises purchase read ready
  recall resume root route show takeUp via visit warnIfOvertaken
  _\\$.+ elementStyles enableUpdating finalize finalizeStyles wrapped`;

const leanCssTag: Plugin = {
  name: 'lean-css-tag',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name === 'client',
  resolveId: {
    filter: { id: /^\.\/css-tag\.js$/ },
    handler: () =>
      fileURLToPath(new URL('packages/widget/src/view/lean-css-tag.ts', import.meta.url)),
  },
};

/** Parts of Lit's minified code that the element has no use for. */
const UNUSED_LIT = [
  // Decorators: two globals, and the reading of them.
  /Symbol\.metadata\?\?=Symbol\("metadata"\),\w+\.litPropertyMetadata\?\?=new WeakMap;/,
  /const \w+=this\[Symbol\.metadata];if\(null!==\w+\){[^{}]*}/,
  // The hook of the polyfills for browsers with no shadow DOM.
  /\w+\?\.\({ReactiveElement:\w+}\),/,
  // A global list of versions, by which Lit's development build warns of a second copy.
  /,\(\w+\.reactiveElementVersions\?\?=\[]\)\.push\("[\d.]+"\)/,
];

/** The classic script shares its Lit with no other element, so nothing else can miss them. */
const trimLit: Plugin = {
  name: 'trim-lit',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name === 'client',
  transform: {
    filter: { id: /@lit\/reactive-element\/reactive-element\.js$/ },
    handler(code) {
      if (!UNUSED_LIT.every((statement) => statement.test(code)))
        return this.error('Lit has changed. Update UNUSED_LIT in vite.config.ts');
      return UNUSED_LIT.reduce((rest, statement) => rest.replace(statement, ''), code);
    },
  },
};

/** The mark is drawn 22 pixels high, where a third decimal cannot be seen. */
const markPath = siPaypal.path.replace(/\.\d{3}/g, (decimals) =>
  Math.min(Number(decimals), 0.99).toFixed(2).slice(1),
);

/** UglifyJS inlines what is used once, which Vite's own minifier, running after it, does not. */
const inlineFunctions: Plugin = {
  name: 'inline-functions',
  applyToEnvironment: ({ name }) => name === 'client',
  renderChunk(code) {
    const result = minify(code, {
      compress: { passes: 5, pure_getters: true, sequences: false },
      module: true,
    });
    return result.error ? this.error(result.error) : result.code;
  },
};

/** A classic script is read in the page's encoding unless its server names one. */
const asciiOnly: Plugin = {
  name: 'ascii-only',
  generateBundle(_options, bundle) {
    const script = bundle['widget.js'];
    if (script?.type !== 'chunk') return;
    script.code = script.code.replace(
      /[\u0080-\uffff]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  },
};

/** Ties the script to the one review panel that it can use, by name and by hash. */
const namePanel: Plugin = {
  name: 'name-panel',
  transform: {
    filter: { id: /widget\/src\/script\.ts$/ },
    handler(code) {
      const dist = new URL('packages/widget/dist/', import.meta.url);
      const name = readdirSync(dist).find((file) => /^review\.\w+\.js$/.test(file));
      if (!name) return this.error('The review panel is not built. Run "npm run build"');
      const hash = createHash('sha384').update(readFileSync(new URL(name, dist)));
      return code
        .replaceAll('PANEL.file', JSON.stringify(name))
        .replaceAll('PANEL.integrity', JSON.stringify(`sha384-${hash.digest('base64')}`));
    },
  },
};

const sizeBudget: Plugin = {
  name: 'size-budget',
  generateBundle(_options, bundle) {
    const script = bundle['widget.js'];
    if (script?.type !== 'chunk') return;
    const bytes = gzipSync(script.code).length;
    const report = `widget.js is ${bytes} bytes gzipped; the limit is ${MAX_GZIPPED_BYTES}`;
    if (bytes > MAX_GZIPPED_BYTES) this.error(report);
    this.info(report);
  },
};

export default defineConfig({
  root: fileURLToPath(new URL('packages/widget', import.meta.url)),
  plugins: [
    compactTemplates,
    namePanel,
    leanCssTag,
    trimLit,
    inlineFunctions,
    asciiOnly,
    sizeBudget,
  ],
  define: { PAYPAL_MARK_PATH: JSON.stringify(markPath) },
  build: {
    target: 'es2022',
    cssTarget: ['chrome105', 'firefox110', 'safari15'],
    cssMinify: true,
    reportCompressedSize: false,
  },
  builder: {
    // The panel first, because the script holds its hash.
    async buildApp(builder) {
      const { review, ...others } = builder.environments;
      for (const environment of [review, ...Object.values(others)]) {
        if (environment) await builder.build(environment);
      }
    },
  },
  environments: {
    // The classic script, with Lit inside.
    client: {
      build: {
        emptyOutDir: false,
        lib: {
          entry: 'src/script.ts',
          formats: ['iife'],
          name: 'widget',
          fileName: () => 'widget.js',
        },
        rolldownOptions: {
          // Importing from "lit" would otherwise bring its templates, which only the panel uses.
          treeshake: { moduleSideEffects: (id) => !/lit-html|lit-element/.test(id) },
          // A server that renders the page may import the script too, and has no DOM.
          output: {
            strict: true,
            postBanner: 'if(typeof document<"u")',
            minify: {
              mangleProps: {
                include: new RegExp(`^(${INNER_NAMES.trim().split(/\s+/).join('|')})$`),
              },
            },
          },
        },
      },
    },
    // The review panel, which the classic script imports when it is needed.
    review: {
      consumer: 'client',
      build: {
        rolldownOptions: {
          input: 'src/review/panel.ts',
          preserveEntrySignatures: 'strict',
          output: { entryFileNames: 'review.[hash:16].js', hashCharacters: 'hex' },
        },
      },
    },
    // The ES module, which shares the application's Lit and is left for its bundler to minify.
    module: {
      consumer: 'client',
      build: {
        emptyOutDir: false,
        minify: false,
        lib: { entry: 'src/index.ts', formats: ['es'], fileName: 'index' },
        rolldownOptions: { external: /^lit\b/, output: { chunkFileNames: 'module/[name].js' } },
      },
    },
  },
});
