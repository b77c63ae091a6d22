import js from '@eslint/js';

export default [js.configs.recommended, { files: ['pages/*'], languageOptions: { globals: { document: 'readonly' } } }];
