/** Valid files that between them use most of what each parser knows. The fuzzer starts from them. */

export const BENCH = `# sample
INPUT(a)
INPUT(b)
OUTPUT(y)
OUTPUT(a)
y = NAND(m, q, t)
m = MUX(a, b, one)
one = vdd
q = DFF(t)
t = LUT 0x6 ( a, r )
r = DFFRSE(b, gnd, gnd, gnd, gnd)
`;

export const BLIF = `.model top
.inputs a b \\
  clk
.outputs y z
.names $undef
.names a b $undef t # a comment
1-0 1
01- 1
.subckt stage d=t k=clk q=y
.cname first
.conn b z
.end
.model stage
.inputs d
.clock k
.outputs q
.names d q n
00 0
.latch n q re k 2
.exdc
.names d q
1 1
.end
`;

export const AIGER = [
  'aag 6 2 1 1 2 1 1 1 1\n2\n4\n6 13 6\n12\n7\n3\n2\n4\n9\n1\n12 8 7\n8 2 5\ni0 a\nl0 q\nc0 env\nc\nnote\n',
  'aig 5 2 1 1 2\n11 1\n10\n\x03\x03\x02\x01i0 a\no0 y\nc\n',
];

export const PLA = [
  'title\n.i 3\n.o 2\n.ilb a b c\n.ob y z\n.type fdr\n.p 3\n1-0 1~\n01- 0-\n2 11|\n~1\n.e\n',
  '.i 2\n.o 1\n10 1\n01 1\n11 -\n',
];

const port = (direction, ...bits) => ({ direction, bits });
const cell = (type, connections, parameters = {}) => ({ type, parameters, connections });
const ports = { a: port('input', 2, 3), k: port('input', 4), y: port('output', 5) };
const netlist = (modules) => JSON.stringify({ modules }, null, 1);

export const YOSYS_JSON = netlist({
  top: {
    attributes: { top: '1' },
    ports,
    cells: {
      m: cell('$mux', { A: [2], B: ['x'], S: [3], Y: [6] }, { WIDTH: '1' }),
      s: cell(
        '$add',
        { A: [2, 3], B: [6], Y: [7] },
        { A_WIDTH: 2, B_WIDTH: 1, Y_WIDTH: 1, A_SIGNED: 0, B_SIGNED: 0 },
      ),
      i: cell('inner', { i: [7], o: [8] }),
      f: cell('$_DFF_P_', { C: [4], D: [8], Q: [5] }),
    },
    netnames: { q: { bits: [5], attributes: { init: '0' } } },
  },
  inner: {
    ports: { i: port('input', 2), o: port('output', 3) },
    cells: { n: cell('$_NOT_', { A: [2], Y: [3] }) },
  },
});

export const MAPPED_JSON = netlist({
  top: {
    ports,
    cells: { g: cell('odd', { A: [2], B: [3], Y: [6] }), f: cell('flop', { CK: [4], D: [6], Q: [5] }) },
  },
});

export const LIBERTY = `/* sample */
library (sample) {
  capacitive_load_unit (1, pf);
  cell (odd) {
    pg_pin (VDD) { pg_type : primary_power; }
    pin (A, B) { direction : input; }
    pin (Y) { direction : output; function : "(A B') + !A * (B ^ 0)"; timing () { values ("1, 2", \\
      "3, 4"); } }
  }
  cell ("flop") {
    ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; }
    pin (CK) { direction : input; }
    pin (D) { direction : input; }
    pin (Q) { direction : output; function : "IQ"; }
  }
}
`;

export const MC = `circuit Cell { input a, b, s
  output o
  o = !s & a | s & b ^ M }
circuit Row<N> {
  input g[N], h[2][N]
  input s: mask1
  local held[2] = 0
  output o[N]
  wire u[N + 1]
  u[0] = held[1]
  held <- {s, held[0]}
  for i in 0..N {
    if i < 1 { u[i + 1] = Cell(g[i], h[1][i], u[i]) } else { u[i + 1] = ideal(Pick(g[i], h[0][i])) }
  }
  o = u[N:1]
}
function Pick {
  input a, b
  output o
  let n = decode({a, b}, gray) * 2 - 1
  o = min(n, 3) < 1 << 1 ? a : b
}
spec Bounded<N> {
  input g[N], h[2][N], s
  output o[N]
  assume precision(g, thermometer) <= 1 && metastable(g) < 2
  ensure o in closure(encode(nth(0, decode(h, binary)), gray, N)) || g in ["00", "1M"]
  ensure forall i in 0..N: stable(s) => o[i] in res(g[i])
}
check "named": Row<2> implements Bounded<2> in 2 rounds assuming s != M expect refuted
check Bounded<2> is realizable in 2 rounds with masking
`;

export const MC_WITH_PARTS = `import "std/mux"
let W = 0x2
circuit Tree<circuit Op, N> {
  input x[N], \`s.0\`
  output o = N == 1 ? x[0] : Op<1>(Tree<Op, N / 2>(x[0..N / 2], 1), x[N - 1], \`s.0\`)
}
function Index { input x[W][W], s; wire t[W] = x[s] >> s; output o[clog2(5)] = max(x) % 2 + [t, 3][s] }
spec Any { input x[W]; output o; ensure exists i in 0..W, j in 0..i: closure(x[i] ^ x[j]) == o }
check Tree<Cmux, W + 1> implements closure(Tree<Mux, 3>) using Cmux<1> implements Containing<1>
check closure(Index) is natural assuming stable(s), x[0] != "1M"
check closure(Any) is realizable
`;

export const PREDICATE =
  'forall i in 0..2: precision({d[i], `e.f`}, gray) <= 1 && d[1:0] in ["0M", 2] => true';

export const VERILOG = `\`define HALF(n) ((n) / 2)
module part #(parameter N = 4) (input [N-1:0] a, input s, output y);
  wire n;
  nand g(n, a[0], a[\`HALF(N)]);
  assign y = s ? n : a[a[1:0]] ^ &a;
endmodule
module top(input clk, rst, input [3:0] d, output reg [1:0] q = 0, output y);
  integer i;
  part #(4) u(.a(d), .s(q[0]), .y(y));
  always @(posedge clk or posedge rst)
    if (rst) q <= 0; else case (d[1:0]) 0: q <= q + 1; default: for (i = 0; i < 2; i = i + 1) q[i] <= y; endcase
endmodule
`;
