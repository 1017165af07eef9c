import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import noImportCycle from './scripts/no-import-cycle.js';

const LAYERS = [
  'core',
  'picture',
  'panels',
  'boards',
  'controllers',
  'definitions',
  'bridges',
  'display',
  'simulator',
  'elements',
];
const MAY_IMPORT = {
  core: [],
  picture: ['core', 'panels'],
  panels: ['core'],
  controllers: ['core'],
  definitions: ['core', 'panels', 'controllers'],
  boards: ['core'],
  bridges: ['core', 'boards'],
  display: ['core', 'picture', 'panels', 'controllers', 'bridges'],
  simulator: ['core', 'panels'],
  // By module: through the index, a bundler would put all of the library in the first download.
  elements: ['core', 'picture', 'panels', 'boards', 'definitions', 'bridges', 'display'],
};

const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

function layerRule(layer) {
  const others = LAYERS.filter((other) => other !== layer && !MAY_IMPORT[layer].includes(other));
  const message = `src/${layer} may not import this; see docs/contributing/architecture.md.`;
  const patterns = [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message }];
  // The panel element has a folder of Lit controllers, which its view may import.
  if (layer === 'elements')
    patterns[0].regex = `^(?!\\.\\./controllers/)${patterns[0].regex}(?!index\\.js$)`;
  else patterns.push({ regex: '^(lit|epaper-panel)(/|$)', message });
  return forbid([`src/${layer}/**`], ...patterns);
}

export default defineConfig(
  globalIgnores(['dist', 'site', '.cache', 'firmware-bridge/build']),
  js.configs.recommended,
  {
    files: ['src/**/*.ts', 'demo/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'local/no-import-cycle': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    ignores: ['src/**/*.ts', 'demo/**/*.ts'],
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.mocha } },
    // Chai asserts through property access.
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
  LAYERS.map(layerRule),
  forbid(['demo/**'], { regex: '/src/', message: 'The page uses the public API alone.' }),
  forbid(['test/rigs/**'], {
    regex: '/src/(controllers|display|bridges|index)',
    message: 'A test double never imports the encoder that it checks.',
  }),
);
