# Problems for `metaprove synth --minimal`, each with its fewest two-input AND gates when inverters are free.

# 4 gates, and 3 with --boolean.
function Multiplexer {
  input a, b, s
  output o
  o = s ? b : a
}

# 4 gates.
function Majority {
  input a, b, c
  output o
  o = a & b | a & c | b & c
}

# 6 gates.
function Parity {
  input a, b, c
  output o
  o = a ^ b ^ c
}

# 8 gates, and 7 with --boolean.
function FullAdder {
  input a, b, c
  output sum, carry
  sum = Parity(a, b, c)
  carry = Majority(a, b, c)
}

# 4 gates.
spec ThermometerToGray {
  input t[7]
  output g[3]
  assume precision(t, thermometer) <= 1
  ensure g in closure(encode(decode(t, thermometer), gray, 3))
  ensure precision(g, gray) <= 1
}

function Sort {
  input g[2], h[2]
  output hi[2], lo[2]
  let swap = decode(g, gray) < decode(h, gray)
  hi = swap ? h : g
  lo = swap ? g : h
}

# 10 gates.
spec TwoSort {
  input g[2], h[2]
  output hi[2], lo[2]
  assume precision(g, gray) <= 1 && precision(h, gray) <= 1
  ensure {hi, lo} in closure(Sort(g, h))
  ensure precision(hi, gray) <= 1 && precision(lo, gray) <= 1
}
