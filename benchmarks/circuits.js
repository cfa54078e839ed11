// The generated circuits. A `broken` one has the same Boolean function, and one gate that lets an M through.
import { Netlist, randomBelow } from './netlist.js';

/** Element i is the join of the items up to i: linear size and logarithmic depth, after Brent and Kung. */
function prefixes(items, join) {
  if (items.length < 2) return items;
  const pairs = Array.from({ length: items.length >> 1 }, (_, k) => join(items[2 * k], items[2 * k + 1]));
  const joined = prefixes(pairs, join);
  return items.map((item, i) => (i === 0 ? item : i & 1 ? joined[i >> 1] : join(joined[i / 2 - 1], item)));
}

const plainMux = ({ and, or, not }, a, b, select) => or(and(not(select), a), and(select, b));

/** The parallel-prefix Gray code 2-sort of Bund, Lenzen and Medina, with the ports of `Sorted<N>`. */
export function sorter(bits, broken = false) {
  const netlist = new Netlist();
  const { and, or, not } = netlist;
  const [g, h] = ['g', 'h'].map((name) => netlist.input(name, bits).toReversed());
  const cell = (p, q, x, y) => or(and(y, or(x, q)), and(x, p));
  const states = prefixes(
    g.slice(0, -1).map((bit, i) => [bit, h[i]]),
    ([u, v], [x, y]) => [cell(x, not(x), not(v), u), cell(y, not(y), not(u), v)],
  );
  const hi = [or(g[0], h[0])];
  const lo = [and(g[0], h[0])];
  states.forEach(([u, v], above) => {
    const [x, y] = [g[above + 1], h[above + 1]];
    hi.push(
      broken && above === bits - 2
        ? plainMux(netlist, or(y, and(x, not(v))), and(x, or(y, not(v))), u)
        : cell(not(u), not(v), y, x),
    );
    lo.push(cell(v, u, x, y));
  });
  return netlist.output('hi', hi.reverse()).output('lo', lo.reverse());
}

/** A prefix adder whose carries have no inverters. The broken one shares its XORs with them. */
export function adder(bits, broken = false) {
  const netlist = new Netlist();
  const { and, or, xor } = netlist;
  const [a, b] = ['a', 'b'].map((name) => netlist.input(name, bits));
  const carries = prefixes(
    a.map((bit, i) => [and(bit, b[i]), (broken && i === bits - 1 ? xor : or)(bit, b[i])]),
    ([made, passed], [makes, passes]) => [or(makes, and(passes, made)), and(passes, passed)],
  ).map(([carry]) => carry);
  const sums = a.map((bit, i) => (i === 0 ? xor(bit, b[i]) : xor(xor(bit, b[i]), carries[i - 1])));
  return netlist.output('s', [...sums, carries.at(-1)]);
}

/** A barrel rotator of containing multiplexers. `bits` is a power of two. */
export function rotator(bits, broken = false) {
  const netlist = new Netlist();
  let word = netlist.input('x', bits);
  netlist.input('s', Math.log2(bits)).forEach((select, rank) => {
    word = word.map((a, i, before) => {
      const b = before[(i + 2 ** rank) % bits];
      const chosen = plainMux(netlist, a, b, select);
      return broken && rank === 0 && i === 0 ? chosen : netlist.or(chosen, netlist.and(a, b));
    });
  });
  return netlist.output('o', word);
}

/** Layers of random gates, each of which is read by the next layer, so that all reach an output. */
export function mesh(gates, width = 1000) {
  const netlist = new Netlist();
  const below = randomBelow(gates);
  let layer = netlist.input('x', width);
  while (netlist.gates.length < gates)
    layer = layer.map((net, _, nets) =>
      netlist.gate(['AND', 'OR', 'XOR'][below(3)], net, nets[below(width)]),
    );
  return netlist.output('y', layer);
}

/** One path through all gates. An odd number of pairs inverts x[0], if x[1] is 1. */
export function chain(gates) {
  const netlist = new Netlist();
  const [first, enable] = netlist.input('x', 2);
  let net = first;
  while (netlist.gates.length < gates) net = netlist.not(netlist.and(net, enable));
  return netlist.output('y', [net]);
}

/**
 * The check of a 2-sort as a Yosys user writes it: x stands for M, the flags `gm` and `hm` say where it is, and
 * four Boolean sorters give the closure. `ok` is to be proved with `sat -enable_undef -set-def-inputs`.
 */
export function yosysHarness(bits, broken = false) {
  const [word, both] = [`[${bits - 1}:0]`, `[${2 * bits - 1}:0]`];
  const sharp = (x) =>
    `assign ${x}v[i] = !${x}m[i] || (${x}m[i-1:0] == 0 && ${x}[i-1:0] == (${bits}'d1 << (i-1)));`;
  return `${sorter(bits, broken).verilog('sort2')}
module plain(input ${word} g, h, output ${both} o);
  wire [${bits}:0] x, y;
  assign x[${bits}] = 0, y[${bits}] = 0;
  genvar i;
  for (i = 0; i < ${bits}; i = i + 1) assign x[i] = x[i+1] ^ g[i], y[i] = y[i+1] ^ h[i];
  assign o = x > y ? {g, h} : {h, g};
endmodule

module top(input ${word} g, gm, h, hm, output ok);
  wire ${word} gx, hx, gv, hv;
  wire ${both} o, r0, r1, r2, r3, closure;
  genvar i;
  assign gv[0] = 1, hv[0] = 1;
  for (i = 0; i < ${bits}; i = i + 1) assign gx[i] = gm[i] ? 1'bx : g[i], hx[i] = hm[i] ? 1'bx : h[i];
  for (i = 1; i < ${bits}; i = i + 1) begin ${sharp('g')} ${sharp('h')} end
  sort2 sorter(gx, hx, o[${2 * bits - 1}:${bits}], o${word});
  plain p0(g & ~gm, h & ~hm, r0), p1(g | gm, h & ~hm, r1), p2(g & ~gm, h | hm, r2), p3(g | gm, h | hm, r3);
  for (i = 0; i < ${2 * bits}; i = i + 1)
    assign closure[i] = r0[i] == r1[i] && r0[i] == r2[i] && r0[i] == r3[i] ? r0[i] : 1'bx;
  assign ok = !(&gv && &hv) || o === closure;
endmodule
`;
}
