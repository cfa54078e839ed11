export const MUX = `circuit Mux {
  input a, b, s
  output o
  o = !s & a | s & b
}
circuit Cmux {
  input a, b, s
  output o
  o = !s & a | s & b | a & b
}
function Select {
  input a, b, s
  output o
  o = s ? b : a
}
`;

/** Bits 1 and 4 of `o` come from plain multiplexers, and the others from containing ones. */
export const WIDE = `circuit Wide {
  input a[6], b[6], s
  output o[6]
  for i in 0..6 {
    if i == 1 || i == 4 { o[i] = !s & a[i] | s & b[i] }
    else { o[i] = !s & a[i] | s & b[i] | a[i] & b[i] }
  }
}
`;

/** A check that no engine ends in a test's time, between two that are quick. */
export const HARD = `${MUX}
circuit Never {
  input a[48], b[48], c[48]
  output o
  o = 0
}
function Distributes {
  input a[48], b[48], c[48]
  output o
  o = decode(a, binary) * (decode(b, binary) + decode(c, binary)) != decode(b, binary) * decode(a, binary) + decode(c, binary) * decode(a, binary)
}
check "first": Cmux implements closure(Select)
check "hard": Never implements closure(Distributes)
check "last": Cmux implements closure(Select)
`;

/** A plain multiplexer between two flip-flops. */
export const CLOCKED = `INPUT(a)
INPUT(b)
INPUT(s)
OUTPUT(o)
t = DFF(s)
n = NOT(t)
x = AND(n, a)
y = AND(t, b)
d = OR(x, y)
o = DFF(d)
`;
