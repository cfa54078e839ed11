import { describe, expect, it } from 'vitest';
import { htmlPage } from '../../src/report/html.js';
import { junitXml } from '../../src/report/junit.js';
import { karnaughText } from '../../src/report/karnaugh.js';
import { schematicSvg } from '../../src/report/schematic.js';
import { checkText, simulationText } from '../../src/report/text.js';
import { vcdText } from '../../src/report/vcd.js';
import { forSeeds, randomCircuit } from '../support/random.js';
import {
  HAZARD,
  awkwardlyNamed,
  clockedMux,
  counterexampleAt,
  mux,
  refuted,
  refutedEverywhere,
  resultOf,
  traceOf,
  wideMux,
} from './results.js';

/** The changes of each variable of a VCD, by its path. It fails on a declaration that is not well formed. */
function wavesOf(text) {
  const [header, body] = text.split('$enddefinitions $end\n');
  const [scopes, waves, byCode] = [[], new Map(), new Map()];
  for (const line of header.trimEnd().split('\n').slice(3)) {
    expect(line.split('$end')).toHaveLength(2);
    if (line === '$upscope $end') scopes.pop();
    else if (line.startsWith('$scope')) scopes.push(/^\$scope module ([!-~]+) \$end$/.exec(line)[1]);
    else {
      const [, code, name] = /^\$var (?:wire|reg) \d+ (\S+) ([!-~]+(?: \[[\d:]+\])?) \$end$/.exec(line);
      byCode.set(code, []);
      waves.set([...scopes, name].join('/'), byCode.get(code));
    }
  }
  expect([scopes.length, waves.size]).toEqual([0, byCode.size]);
  let time;
  for (const line of body.trimEnd().split('\n'))
    if (line[0] === '#') time = line.slice(1);
    else if (line[0] !== '$') {
      const [, vector, scalar, code] = /^(?:b([01x]+) |([01x]))(\S+)$/.exec(line);
      byCode.get(code).push(`${time}:${vector ?? scalar}`);
    }
  return Object.fromEntries(Array.from(waves, ([name, changes]) => [name, changes.join(' ')]));
}

describe('vcdText', () => {
  it('shows each round of a counterexample and of a simulation, with x for M', () => {
    const circuit = clockedMux();
    const text = vcdText(circuit, counterexampleAt(circuit, HAZARD, { rounds: 3 }));
    expect(wavesOf(text)).toMatchObject({
      'Clocked/s': '0:1 10:x 20:0',
      'Clocked/held': '0:0 10:1 20:x',
      'Clocked/o': '0:0 10:1 20:x',
    });
    expect(vcdText(circuit, { outcomes: [], trace: traceOf(circuit, HAZARD, 3) })).toBe(text);
  });

  it('has buses as vectors and inner nets by instance', () => {
    const { circuit } = wideMux(100, 1);
    const input = circuit.inputs.map(({ name }) => (name === 's' ? 2 : name === 'a[0]' ? 1 : 0));
    expect(wavesOf(vcdText(circuit, counterexampleAt(circuit, input)))).toMatchObject({
      'Wide/a [99:0]': `0:${'0'.repeat(99)}1`,
      'Wide/y [99:0]': `0:${'0'.repeat(99)}x`,
      'Wide/early0': '0:x',
      'Wide/u0/X': '0:x',
      'Wide/u99/X': '0:0',
    });
  });

  it('shows the output as it was written', () => {
    expect(
      wavesOf(vcdText(mux(), { ...counterexampleAt(mux(), HAZARD), outputs: { o: '0' } }))['Mux/o'],
    ).toBe('0:0');
  });

  it('tells an output from the input of the same name', () => {
    const circuit = mux(['Mux', 'a', 'b', 's', 'a']);
    expect(Object.values(wavesOf(vcdText(circuit, counterexampleAt(circuit, HAZARD))))).toEqual([
      '0:1',
      '0:1',
      '0:x',
      '0:x',
    ]);
  });
});

it('counts an unexpected verdict as a JUnit failure, and unknown as an error', () => {
  const xml = junitXml(
    [
      {},
      { verdict: 'refuted', expected: 'refuted' },
      { verdict: 'refuted' },
      { expected: 'refuted' },
      { verdict: 'unknown', expected: 'refuted', reason: 'timed out' },
    ].map(resultOf),
  );
  expect(xml).toContain('<testsuite name="metaprove" tests="5" failures="2" errors="1" time="0.060">');
  expect(xml.match(/<(system-out|failure|error)[^>]*>/g)).toEqual([
    '<system-out>',
    '<system-out>',
    '<failure type="refuted" message="refuted">',
    '<failure type="proved" message="proved, but a refutation was expected">',
    '<error type="unknown" message="unknown: timed out">',
  ]);
});

describe('schematics', () => {
  const count = (text, part) => text.split(part).length - 1;

  it('draws every gate and wire of any design, and a failure of it', () =>
    forSeeds(20, async (choose) => {
      const gates = choose.pick([1, 10, 60]);
      const circuit = randomCircuit(choose, { gates, locals: choose.below(3), unknowns: true, ideals: true });
      const svg = await schematicSvg(circuit);
      const pins = circuit.outputs.length + circuit.locals.length;
      expect(count(svg, 'class="part gate')).toBe(gates);
      expect(count(svg, 'class="wire')).toBe(circuit.dag.operands.length + pins);
      const input = circuit.inputs.map(() => choose.below(3));
      const page = await htmlPage([refuted(circuit, input, { rounds: 1 + choose.below(6) })]);
      expect(count(page, '<svg')).toBe(1);
      expect(svg + page).not.toMatch(/NaN|undefined|Infinity/);
    }));

  it('refuses a design that is too large, with the reason', async () => {
    await expect(schematicSvg(wideMux(1000, 1).circuit)).rejects.toThrow(
      /too large to draw: it has \d+ gates/,
    );
    await expect(schematicSvg(wideMux(2, 300).circuit)).rejects.toThrow(/too large to draw: its wires span/);
  });

  it('cuts a large failure down to the culprit, and accounts for every gate of the path', async () => {
    const page = await htmlPage([refutedEverywhere(wideMux(200, 2000))]);
    const [svg] = /<svg.*?<\/svg>/s.exec(page);
    const omitted = Array.from(svg.matchAll(/(\d+) gates left out/g), ([, gates]) => Number(gates));
    expect(omitted.reduce((a, b) => a + b) + count(svg, 'class="part gate path')).toBe(4003);
    expect(count(svg, 'class="part')).toBeLessThan(20);
    expect(count(svg, 'culprit')).toBe(1);
    expect(count(page, '<svg')).toBe(16);
    expect(page).toContain('184 more counterexamples');
  });
});

it('keeps every name as text', () =>
  forSeeds(50, async (choose) => {
    const checked = awkwardlyNamed(choose);
    const { circuit, result } = checked;
    const [counterexample] = result.counterexamples;
    const files = [await htmlPage([checked]), await schematicSvg(circuit), junitXml([result])];
    const texts = [
      checkText(checked),
      simulationText({ outcomes: [counterexample.outputs], trace: traceOf(circuit, HAZARD, 1) }),
      karnaughText(Object.keys(counterexample.inputs), circuit.name, () => 0),
    ];
    for (const text of [...files, ...texts])
      expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}\p{Cs}\uffff]/u);
    for (const file of files) expect(file).not.toMatch(/<script|a"b|\]\]>|&lt;|<\/style>.*<\/style>/s);
    expect(Object.values(wavesOf(vcdText(circuit, counterexample))).sort()).toEqual([
      '0:1',
      '0:1',
      '0:x',
      '0:x',
      '0:x',
    ]);
  }));
