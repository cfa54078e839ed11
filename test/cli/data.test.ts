import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { metaprove } from '../support/cli.ts';
import { dataFolder } from '../support/outside.ts';

const inFolder =
  (name) =>
  (...args) =>
    metaprove(args, { cwd: join(dataFolder, name) });

describe.skipIf(!dataFolder)('cases', () => {
  const run = inFolder('cases');
  const checked = (...args) => run('check', ...args, '--each-output', '--json').json.checks[0];
  const proved = ({ outputs }) => Object.keys(outputs).filter((name) => outputs[name] === 'proved');

  test('a containing sorter is proved', () => {
    expect(proved(checked('sort8.v'))).toHaveLength(16);
  });

  test.each(['sort8-synthesised.v', 'sort8-synthesised.blif'])('%s is equivalent, yet broken', (file) => {
    const result = checked(file, '--closure-of', 'sort8.v');
    expect(proved(result).sort()).toEqual(['hi[6]', 'hi[7]', 'lo[6]', 'lo[7]']);
    expect(result.counterexamples).toHaveLength(12);
    expect(run('check', file, '--closure-of', 'sort8.v', '--max-metastable', '0').status).toBe(0);
  });

  test('nothing is folded', () => {
    expect(checked('no-folding.v').counterexamples.map(({ inputs }) => inputs.s)).toEqual(['M', 'M']);
  });

  test('a multiplexer of resets depends on the cell model and on what is assumed', () => {
    expect(checked('reset-mux.v')).toMatchObject({
      cells: 'formula',
      counterexamples: [{ inputs: { system_n: '1', test_n: '1', test_mode: 'M' } }],
    });
    expect(checked('reset-mux.v', '--cells', 'ideal')).toMatchObject({ verdict: 'proved', cells: 'ideal' });
    expect(checked('reset-mux.v', '--assume', 'stable(test_mode)').verdict).toBe('proved');
  });

  test.each([
    ['unknown-cell.v', 'vendor_gate'],
    ['stray-line.blif', 'stray-line.blif:4'],
  ])('%s is refused, naming %s', (file, cause) => {
    expect(run('check', file)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });

  const y = (...args) =>
    run('simulate', ...args, '--json')
      .json.outcomes.map((outcome) => outcome.y)
      .join();

  test('an off-set cover is negated', () => {
    const inputs = ['a=0,b=0', 'a=0,b=1', 'a=1,b=0', 'a=1,b=1', 'a=M,b=1'];
    expect(inputs.map((input) => y('off-set.blif', '--input', input))).toEqual(['0', '1', '1', '1', '1']);
  });

  test('a latch without a reset value starts from 0', () => {
    expect(['1', '2'].map((rounds) => y('default-reset.aag', '--input', 'd=1', '--rounds', rounds))).toEqual([
      '0',
      '1',
    ]);
  });
});

describe.skipIf(!dataFolder)('examples', () => {
  test.each(['cmux.mc', 'gray.mc', 'hierarchy.mc', 'network.mc'])('%s ends as it expects', (file) => {
    expect(inFolder('examples')('check', file)).toMatchObject({ status: 0, stderr: '' });
  });
});

describe.skipIf(!dataFolder)('corpus', () => {
  const run = inFolder('corpus');
  const expected = dataFolder
    ? JSON.parse(readFileSync(join(dataFolder, 'corpus/expected.json'), 'utf8'))
    : {};

  test.each(Object.keys(expected))('%s gets the expected verdicts', (file) => {
    expect(run('check', file, '--each-output', '--json').json.checks[0].outputs).toEqual(expected[file]);
  });

  test('every other netlist gets a verdict, or an error that names its cause', () => {
    const others = readdirSync(join(dataFolder, 'corpus'), { recursive: true }).filter(
      (file) => /\.(bench|e?blif|aag|aig|pla)$/.test(file) && !(file in expected),
    );
    const refusals = {};
    for (const file of others) {
      const { status, stderr } = run('check', file);
      if (status > 1) refusals[file] = `${status} ${stderr}`;
    }
    const cause = (text) => expect.stringMatching(new RegExp(`^2 [^]*error: .*${text}`));
    expect(refusals).toEqual({
      'aiger/empty.aag': cause('no outputs'),
      'aiger-yosys/empty.aag': cause('no outputs'),
      'aiger-yosys/empty.aig': cause('no outputs'),
      'blif-extra/carry_chain.blif': cause("'CARRY0' is not defined"),
      'blif-extra/gatesi.blif': cause("'ORNOT' is unknown"),
      'blif-extra/test.eblif': cause("'dff' is a black box"),
      'malformed/s208.1.bench': cause('a web page'),
    });
  }, 600_000);
});
