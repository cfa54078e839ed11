import js from '@eslint/js';
import typescript from 'typescript-eslint';

/** What each layer of src/ may import. No layer is below itself, so imports run one way. */
const layers = {
  model: [],
  oracle: ['model'],
  logic: [],
  solvers: ['logic'],
  encode: ['model', 'logic'],
  verify: ['model', 'oracle', 'logic', 'solvers', 'encode'],
  synth: ['model', 'oracle', 'logic', 'solvers', 'encode', 'verify'],
  language: ['model'],
  formats: ['model'],
  report: ['model', 'oracle'],
  jobs: ['model', 'oracle', 'logic', 'solvers', 'encode', 'verify', 'synth', 'language', 'formats'],
  api: ['model', 'oracle', 'verify', 'synth', 'formats', 'report', 'jobs'],
  bench: ['model', 'encode', 'solvers', 'verify', 'language', 'report', 'jobs'],
};

const direction = Object.entries(layers).map(([layer, allowed]) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...Object.keys(layers), 'cli', 'index']
              .filter((other) => other !== layer && !allowed.includes(other))
              .join('|')})(/|\\.js$)`,
            message: `${layer}/ may import only: ${allowed.join(', ') || 'nothing'}.`,
          },
        ],
      },
    ],
    'no-console': 'error',
    'no-restricted-properties': [
      'error',
      ...['exit', 'stdout', 'stderr'].map((property) => ({
        object: 'process',
        property,
        message: 'Only cli/ prints or exits.',
      })),
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'benchmarks/work'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: {
      globals: { process: 'readonly', console: 'readonly', performance: 'readonly', URL: 'readonly' },
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: 'readonly', Buffer: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  direction,
);
