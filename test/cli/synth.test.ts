import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, workspace } from '../support/cli.ts';

const MUX = `${join(root, 'specs/cmux.mc')}:Mux`;
const HIERARCHY = join(root, 'specs/hierarchy.mc');

const fanOuts = [2, 3, 4, 5, 6].map(
  (r) => `check FewMetastableCopies<${r}> is realizable in ${r} rounds with masking
check FewMetastableCopies<${r}> is realizable in ${r - 1} rounds with masking expect refuted
check FewMetastableCopies<${r}> is realizable in ${r} rounds expect refuted`,
);

const { folder, run } = workspace({
  'fan-out.mc': `import "${HIERARCHY}"\n${fanOuts.join('\n')}`,
  'wide.mc': `
spec Copy<N> {
  input x[N]
  output o[N]
  ensure o in res(x)
}
spec Settled<N> {
  input x[N]
  output o[N]
  ensure o in res(x) && stable(o[N / 2])
}
spec OneM<N> {
  input x[N]
  output o[N]
  ensure o in res(x) && metastable(o) <= 1
}
spec Sum<N> {
  input a[N], b[N]
  output s[N + 1]
  ensure stable(a, b) => decode(s, binary) == decode(a, binary) + decode(b, binary)
}
check Copy<100> is natural
check Sum<16> is natural
check Sum<16> is realizable
check Settled<100> is realizable in 9 rounds with masking expect refuted
check OneM<32> is realizable expect refuted
check OneM<32> is natural expect refuted`,
  'vacuous.mc':
    'spec S {\n input x\n output o\n assume x == 0 && x == 1\n ensure o == 0\n}\ncheck S is natural',
  'free.pla': '.i 3\n.o 1\n.type fd\n111 1\n110 -\n101 -\n100 -\n.e\n',
});

test('the fan-out needs exactly as many rounds as it has copies', () => {
  const { status, json } = run('check', 'fan-out.mc', '--json');
  expect([status, json.checks.length]).toEqual([0, 15]);
});

test('wide specs are decided, with small conflicts', () => {
  const { status, json } = run('check', 'wide.mc', '--json');
  expect(status).toBe(0);
  expect(json.checks.slice(3).map(({ conflict }) => conflict.inputs.length)).toEqual([3, 3, 1]);
});

test('assumptions that nothing satisfies are an error', () => {
  expect(run('check', 'vacuous.mc')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no input satisfies'),
  });
});

test('a clocked circuit is written with its masking register, and too few rounds write nothing', () => {
  const spec = `${HIERARCHY}:FewMetastableCopies<4>`;
  const { status, json } = run('synth', spec, '--rounds', '3', '--masking', '-o', 'copies.mc', '--json');
  expect([status, json.verdict, existsSync(join(folder, 'copies.mc'))]).toEqual([1, 'unrealizable', false]);
  expect(run('synth', spec, '--rounds', '4', '--masking', '-o', 'copies.mc').status).toBe(0);
  expect(run('check', 'copies.mc:FewMetastableCopies_4', '--spec', spec, '--rounds', '4').status).toBe(0);
});

test.each([
  [[], { gates: 4, lowerBound: 4, minimal: true }],
  [['--boolean'], { gates: 3, minimal: true }],
  [['--max-metastable', '0', '--basis', 'nand'], { gates: 4, minimal: true }],
  [['--assume', 'a == 0'], { gates: 1, minimal: true }],
  [['--max-depth', '2'], { verdict: 'unrealizable' }],
  [['--rounds', '2', '--masking'], { verdict: 'realizable', minimal: false, lowerBound: 0 }],
])('the minimal multiplexer with %s', (flags, expected) => {
  expect(run('synth', MUX, '--minimal', '--json', ...flags).json).toMatchObject(expected);
});

test('a bound on the depth is met by a wide circuit', () => {
  const { json } = run('synth', 'wide.mc:Sum<16>', '--max-depth', '14', '--json');
  expect(json.depth).toBeLessThanOrEqual(14);
});

test("a PLA's don't-cares are used", () => {
  expect(run('synth', 'free.pla', '--json').json.gates).toBe(0);
});

test('masking without rounds is bad usage', () => {
  expect(run('synth', MUX, '--masking')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--rounds'),
  });
});
