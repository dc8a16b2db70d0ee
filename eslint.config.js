import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each layer of lib/, with the layers directly under it. It may import those and what they may. */
const LAYERS = {
  support: [],
  errors: ['support'],
  seal: ['errors'],
  parsers: ['seal'],
  description: ['parsers'],
  locales: ['description'],
  validation: ['description'],
  'json-schema': ['validation'],
  fields: ['json-schema'],
  binding: ['fields'],
  pipeline: ['binding'],
  http: ['pipeline'],
  openapi: ['http'],
  testing: ['engine', 'openapi'],
  engine: ['http'],
  adapters: ['engine'],
};

/** The only files that may load Node's own modules or an optional peer. */
const NODE_ONLY = [
  'lib/adapters/{node,express,fastify,cli}.ts',
  'lib/adapters/{incoming,uploads,fastify,command-line}/**',
];

const under = (layer) => LAYERS[layer].flatMap((lower) => [lower, ...under(lower)]);

const zones = Object.keys(LAYERS).map((layer) => ({
  target: `lib/${layer}`,
  from: 'lib',
  except: [...new Set([layer, ...under(layer)])].map((name) => `./${name}`),
  message: `lib/${layer} may import only from the layers under it.`,
}));

/** The parts of a layer, in order. Each may import only those before it. */
const PARTS = {
  engine: [
    'request',
    'advices',
    'responders',
    'forms',
    'setup',
    'call',
    'engine.ts',
    'define-app.ts',
    'serve',
  ],
  testing: ['acceptance.ts', 'encode', 'generate', 'send', 'sequences', 'check'],
};

const innerZones = Object.entries(PARTS).flatMap(([layer, parts]) =>
  parts.slice(0, -1).map((part, index) => ({
    target: `lib/${layer}/${part}`,
    from: parts.slice(index + 1).map((later) => `lib/${layer}/${later}`),
    message: `lib/${layer}/${part} may import only from the parts before it.`,
  })),
);

const forbid = (...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group }] }] });

export default defineConfig(
  { ignores: ['dist', '.scratch', 'spec/compat/copies'] },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { globals: globals.node, parserOptions: { projectService: true } },
    rules: {
      curly: ['error', 'multi-line'],
      eqeqeq: 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['lib/**'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        { basePath: import.meta.dirname, zones: [...zones, ...innerZones] },
      ],
      ...forbid('node:*', 'express', 'fastify', 'fast-check'),
    },
  },
  { files: NODE_ONLY, rules: forbid('fast-check') },
  { files: ['lib/testing/**'], rules: forbid('node:*', 'express', 'fastify') },
  {
    // Tests carry no type annotations, so the rules that need types have nothing to go on.
    // The libraries that the integrations use are installed only in spec/compat.
    files: ['spec/**', 'docs/examples/integrations/**', '**/*.js', '**/*.mjs'],
    extends: [tseslint.configs.disableTypeChecked],
    languageOptions: { globals: globals.mocha },
  },
  {
    files: ['spec/compat/fixtures/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  // Some of chai's assertions are getters.
  {
    files: ['spec/**/*.{spec,integration}.ts'],
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
