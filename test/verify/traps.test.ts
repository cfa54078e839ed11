// Claims on which a shortcut of the encoder or of an engine would give a false verdict if it went too far.
import { describe, expect, test } from 'vitest';
import { TermBuilder } from '../../src/model/term-builder.js';
import { checkFlat } from '../../src/verify/implements.js';
import { DEFAULT_SETTINGS } from '../../src/verify/settings.js';
import { designOf, load, oracleVerdict } from '../language/support.js';

const LIBRARY = `
  circuit Mux { input a, b, s; output o; o = !s & a | s & b }
  circuit Twice { input x; output o[2]; o = {x, x} }
  circuit Copy { input x; output o; o = x }
  circuit Zero { input x; output o; o = 0 }
  circuit Unknown { input x; output o; o = x & M }
  circuit Blurred { input a, b, s; output o; o = Mux(a, b, s) ^ M }
  circuit Wide { input x[7]; output o; o = 0 }
  circuit Either { input x; output o; o = x | !x }
  circuit Late { input x: mask0; output o; o = x }
  circuit Stuck { input x: mask0; output o; local p = 0; p <- x; o = x & !p }
  circuit Both { input a, b; output o; o = (a | !a | b | !b) & (a | !a | b) }
  function Select { input a, b, s; output o; o = s ? b : a }
  function One { input a, b; output o; o = 1 }
  function Same { input a, b; output o; o = a == b }
`;

const spec = (ports, ensure) => `spec S { ${ports}; ensure ${ensure} }\n`;
const TWO = 'input x; output o[2]';
const ONE = 'input x; output o';

const TRAPS = [
  ['outputs resolve apart', spec(TWO, 'o[0] in res(o[1])') + 'check Twice implements S', 'refuted'],
  ['an M of the output need not stay', spec(ONE, 'x in res(o)') + 'check Copy implements S', 'refuted'],
  [
    'a count of Ms can fall',
    spec(TWO, 'metastable(x) <= metastable(o)') + 'check Twice implements S',
    'refuted',
  ],
  [
    'a bound on Ms is not stability',
    'check Mux implements closure(Select) assuming metastable(a, b, s) <= 1',
    'refuted',
  ],
  ['no M at all is', 'check Mux implements closure(Select) assuming metastable(a, b, s) == 0', 'proved'],
  [
    'a mask can drop in the last of three rounds',
    spec(ONE, 'x == M => o == 1') + 'check Late implements S in 3 rounds',
    'refuted',
  ],
  [
    'a hazard need not be at an allowed input',
    'check Both implements closure(One) assuming a == M && b == M',
    'refuted',
  ],
  ['a function with an unknown demands less', 'check Zero implements closure(Unknown)', 'proved'],
  ['so that a hazard can be no fault', 'check Mux implements closure(Blurred)', 'proved'],
  [
    'a closure that must be stable is M at few inputs',
    spec('input x[7]; output o', 'closure(x == 45) != M') +
      'check Wide implements S assuming metastable(x) == 3',
    'refuted',
  ],
  ['gates with an unknown meet their own closure', 'check Unknown implements closure(Unknown)', 'proved'],
  ['masking makes faults that are no hazards', 'check Stuck implements closure(Zero) in 2 rounds', 'refuted'],
];

describe.each(['auto', 'sat', 'bdd'])('%s', (engine) => {
  test.each(TRAPS)('%s', async (_, text, expected) => {
    const claim = (await load(LIBRARY + text)).checks[0].claim();
    const task = { machine: claim.circuit, spec: claim.spec, rounds: claim.rounds };
    expect(oracleVerdict(claim)).toBe(expected);
    expect((await checkFlat(task, { ...DEFAULT_SETTINGS, engine })).verdict).toBe(expected);
  });

  test('one input at two arguments of a closure resolves apart', async () => {
    const [machine, same] = [await designOf(LIBRARY, 'Either'), await designOf(LIBRARY, 'Same')];
    const builder = new TermBuilder();
    const [x, o] = builder.variables(2);
    const [allowed] = builder.elements(builder.add({ op: 'closure', of: same.function }, [x, x]), 1);
    const ensures = [{ term: builder.inRes(o, allowed), text: 'o' }];
    const spec = { kind: 'spec', inputs: ['x'], outputs: ['o'], terms: builder.terms, assumes: [], ensures };
    expect((await checkFlat({ machine, spec, rounds: 1 }, { ...DEFAULT_SETTINGS, engine })).verdict).toBe(
      'proved',
    );
  });
});
