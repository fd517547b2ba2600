import js from '@eslint/js';
import globals from 'globals';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'].map(property => (
  { property, message: 'Build elements with dom.js, so that names stay text.' }));

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-restricted-properties': ['error', ...markup],
      'no-var': 'error',
      'prefer-const': ['error', { destructuring: 'all' }],

      // WebFiles.Bundle joins the modules into one, and knows only plain named imports and exports.
      'no-restricted-syntax': [
        'error', 'ImportDefaultSpecifier', 'ImportNamespaceSpecifier', 'ExportSpecifier',
      ],
    },
  },
];
