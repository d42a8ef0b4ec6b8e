import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { siPaypal } from 'simple-icons';
import { minify } from 'uglify-js';
import { defineConfig, type Plugin } from 'vite';
import english from './packages/widget/src/locales/en.json' with { type: 'json' };

const MAX_GZIPPED_BYTES = 12_000;
/** For the script with the code for forms and prices. */
const MAX_GZIPPED_BYTES_IN_ALL = 16_000;

/** The files that the classic script imports when it needs them, and their sources. */
const PARTS = { review: 'review/panel', form: 'form/form', price: 'price/price' };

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
 * None may be a name that the DOM, the backend, a page or a part uses, or be
 * written in quotes.
 */
const INNER_NAMES = `
  actions announce asksShop decision earlier failure heading isInDoubt isOutdated
  language load locked look mark mayHaveChanged outcome page popup problem promises purchase read ready
  recall result resume reveal root route show takeUp via visit warnIfOvertaken
  _\\$.+ elementStyles enableUpdating finalize finalizeStyles createProperty getPropertyDescriptor getPropertyOptions
  reflect createRenderRoot shadowRootOptions
  hostConnected hostDisconnected hostUpdate`;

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
const UNUSED_LIT: (RegExp | [RegExp, kept: string])[] = [
  // Decorators: two globals, and the reading of them.
  /Symbol\.metadata\?\?=Symbol\("metadata"\),\w+\.litPropertyMetadata\?\?=new WeakMap;/,
  /const \w+=this\[Symbol\.metadata];if\(null!==\w+\){[^{}]*}/,
  // The hook of the polyfills for browsers with no shadow DOM.
  /\w+\?\.\({ReactiveElement:\w+}\),/,
  // A global list of versions, by which Lit's development build warns of a second copy.
  /,\(\w+\.reactiveElementVersions\?\?=\[]\)\.push\("[\d.]+"\)/,
  // Attributes that are not strings or booleans, and converters of a property's own.
  [/{toAttribute.*?}}(?=,\w+=\(\w+,\w+\)=>!)/, '{}'],
  [/\(void 0!==\w+\.converter\?\.toAttribute.*?\.toAttribute\((\w+),\w+\.type\)/, '$1?"":null'],
  [/,\w+="function"==typeof \w+\.converter.*?(?=;)/, ''],
  [/\w+\.fromAttribute\((\w+),(\w+)\.type\)/, '$2.type?null!==$1:$1'],
  [/{attribute:!0,type:String,converter:\w+,reflect:!1,useDefault:!1,hasChanged:\w+}/, '{}'],
  /\w+=\w+\.trustedTypes,\w+=\w+\?\w+\.emptyScript:"",\w+=\w+\.reactiveElementPolyfillSupport,/,
  // The `useDefault` option.
  /\?\?this\._\$Ej\?\.get\(\w+\)\?\?\w+/,
  /\|\|\w+\.useDefault&&.*?\._\$Eu\(\w+,\w+\)\)/,
  /\w+&&!\(this\._\$Ej\?\?=new Map\).*?void 0!==\w+\)\|\|/,
  [/{useDefault:\w+,(reflect:\w+),wrapped:\w+}(.*?this\.hasUpdated\|\|)\w+\|\|/, '{$1}$2'],
  // The `state` option, and properties that have their own accessors or are named by symbols.
  [/\w+\.state&&\(\w+\.attribute=!1\),(this\._\$Ei\(\),).*?\.wrapped=!0\),/, '$1'],
  [
    /const{get:\w+,set:\w+}=\w+\(this\.prototype,(\w+)\)\?\?{get\(\){return this\[(\w+)].*?,(\w+)\)},(?=configurable)/,
    'return{get(){return this[$2]},set(value){const old=this[$2];this[$2]=value;this.requestUpdate($1,old,$3)},',
  ],
  /const \w+=this\.constructor\.elementProperties;if\(\w+\.size>0\)for.*?void 0,\w+,\w+\)}/,
  [/\[\.\.\.\w+\((\w+)\),\.\.\.\w+\(\1\)]/, 'Object.keys($1)'],
  [/,getOwnPropertyDescriptor:\w+,getOwnPropertyNames:\w+,getOwnPropertySymbols:\w+/, ''],
  [/return!1===(\w+)\?void 0:.*?(\w+\.toLowerCase\(\)):void 0/, 'return $1??$2'],
  // Initializers, which only decorators add.
  /static addInitializer.*?\.push\(\w+\)}/,
  /void 0!==\w+\.l&&\(this\.l=\[\.\.\.\w+\.l]\),/,
  /,this\.constructor\.l\?\.forEach\(\w+=>\w+\(this\)\)/,
  // The hook that skips an update.
  [/(\w+)=this\.shouldUpdate\(\w+\),\1\?\((.*?)\):this\._\$EM\(\)/, '$1=!0,$2'],
  /shouldUpdate\(\w+\){return!0}/,
  // Defaults that the element replaces, and options that it does not set.
  /\w+\.elementStyles=\[],\w+\.shadowRootOptions={mode:"open"},/,
  /enableUpdating\(\w+\){}/,
  /willUpdate\(\w+\){}/,
  /,!\w+\.noAccessor/,
  [/\(\w+\.hasChanged\?\?(\w+)\)/, '$1'],
  /this\._\$EO\?\.forEach\(\w+=>\w+\.hostUpdated\?\.\(\)\),/,
  // A field that starts as undefined anyway, and methods that only call another.
  /this\._\$Ep=void 0,(?=this\.isUpdatePending)/,
  /this\.getUpdateComplete\(\)}getUpdateComplete\(\){return /,
  [
    /const \w+=this\.scheduleUpdate\(\);return .*?,(.*?})scheduleUpdate\(\){.*?}/,
    'return this.performUpdate(),$1',
  ],
  // Nested lists of styles.
  [/(static finalizeStyles\((\w+)\){).*?return \w+}/, '$1return[$2??[]].flat()}'],
];

/** The classic script shares its Lit with no other element, so nothing else can miss them. */
const trimLit: Plugin = {
  name: 'trim-lit',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name === 'client',
  transform: {
    filter: { id: /@lit\/reactive-element\/reactive-element\.js$/ },
    handler(code) {
      return UNUSED_LIT.reduce<string>((rest, cut) => {
        const [statement, kept] = Array.isArray(cut) ? cut : [cut, ''];
        if (!statement.test(rest))
          this.error(`Lit has changed. Update ${String(statement)} in vite.config.ts`);
        return rest.replace(statement, kept);
      }, code);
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

/** The code for forms and prices takes the few English texts that it uses, and not their section. */
const inlineEnglish: Plugin = {
  name: 'inline-english',
  transform: {
    filter: { id: /widget\/src\/(form|price)\/.*\.ts$/ },
    handler: (code) =>
      code.replace(/\benglish\.(\w+)/g, (_all, key: keyof typeof english.review) =>
        JSON.stringify(english.review[key]),
      ),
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

function builtPart(name: string): { hash: string; code: Buffer } {
  const dist = new URL('packages/widget/dist/', import.meta.url);
  const file = readdirSync(dist).find((each) => new RegExp(`^${name}\\.\\w+\\.js$`).test(each));
  if (!file) throw new Error(`The widget's ${name} code is not built. Run "npm run build"`);
  return { hash: file.slice(name.length + 1, -3), code: readFileSync(new URL(file, dist)) };
}

/** Ties the script to the only parts that it can use, by name and by hash. */
const nameParts: Plugin = {
  name: 'name-parts',
  transform: {
    filter: { id: /widget\/src\/script\.ts$/ },
    handler(script) {
      const entries = Object.keys(PARTS).map((name) => {
        const { hash, code } = builtPart(name);
        return [name, [hash, `sha256-${createHash('sha256').update(code).digest('base64')}`]];
      });
      return script.replace('PARTS[', `${JSON.stringify(Object.fromEntries(entries))}[`);
    },
  },
};

const sizeBudget: Plugin = {
  name: 'size-budget',
  generateBundle(_options, bundle) {
    const script = bundle['widget.js'];
    if (script?.type !== 'chunk') return;
    const bytes = gzipSync(script.code).length;
    const inAll = ['form', 'price'].reduce(
      (sum, name) => sum + gzipSync(builtPart(name).code).length,
      bytes,
    );
    const report =
      `widget.js is ${bytes} bytes gzipped; the limit is ${MAX_GZIPPED_BYTES}. ` +
      `With forms and prices it is ${inAll}; the limit is ${MAX_GZIPPED_BYTES_IN_ALL}`;
    if (bytes > MAX_GZIPPED_BYTES || inAll > MAX_GZIPPED_BYTES_IN_ALL) this.error(report);
    this.info(report);
  },
};

export default defineConfig({
  root: fileURLToPath(new URL('packages/widget', import.meta.url)),
  plugins: [
    compactTemplates,
    nameParts,
    inlineEnglish,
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
    // The parts first, because the script holds their hashes.
    async buildApp(builder) {
      for (const name of [...Object.keys(PARTS), 'client', 'module']) {
        const environment = builder.environments[name];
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
    ...Object.fromEntries(
      Object.entries(PARTS).map(([name, source], index) => [
        name,
        {
          consumer: 'client',
          build: {
            emptyOutDir: index === 0,
            rolldownOptions: {
              input: `src/${source}.ts`,
              preserveEntrySignatures: 'strict',
              output: { entryFileNames: `${name}.[hash:16].js`, hashCharacters: 'hex' },
            },
          },
        } as const,
      ]),
    ),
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
