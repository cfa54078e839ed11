# 2-sorts: the larger and the smaller of two numbers of precision 1 (section 8.3 of the paper).
#
# The Gray code sorters follow Bund, Lenzen and Medina, who found the state machine and showed that its
# closure can be computed as a parallel prefix. Patent application US 2021/0349687 concerns such sorters.

import "std/mux"

function Sort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  let swap = decode(g, gray) < decode(h, gray)
  hi = swap ? h : g
  lo = swap ? g : h
}

spec Sorted<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  assume precision(g, gray) <= 1 && precision(h, gray) <= 1
  ensure {hi, lo} in closure(Sort<N>(g, h))
  ensure precision(hi, gray) <= 1 && precision(lo, gray) <= 1
}

# With q = !p, this is a containing multiplexer: x if p is 1, and y if it is 0.
circuit SortCell {
  input p, q, x, y
  output o
  o = y & (x | q) | x & p
}

# A state {u, v} tells how two prefixes compare: 00 equal with even parity, 11 equal with odd parity,
# 10 g is larger, 01 h is. A pair of bits is the state of itself, and joining states is associative.
circuit SortStep {
  input u, v, g, h
  output nextU, nextV
  nextU = SortCell(g, !g, !v, u)
  nextV = SortCell(h, !h, !u, v)
}

# The output bits, given in u[i] and v[i] the state of the bits above bit i.
circuit SortOutputs<N> {
  input g[N], h[N], u[N - 1], v[N - 1]
  output hi[N], lo[N]
  hi[N - 1] = g[N - 1] | h[N - 1]
  lo[N - 1] = g[N - 1] & h[N - 1]
  for i in 0..N - 1 {
    hi[i] = SortCell(!u[i], !v[i], h[i], g[i])
    lo[i] = SortCell(v[i], u[i], g[i], h[i])
  }
}

# {u[i], v[i]} is the state of the bits from N - 1 down to i, worked out one after another.
circuit SerialStates<N> {
  input g[N], h[N]
  output u[N], v[N]
  for i in 0..N {
    {u[i], v[i]} = i == N - 1 ? {g[i], h[i]} : SortStep(u[i + 1], v[i + 1], g[i], h[i])
  }
}

# The same in fewer than 2 N steps at depth at most 2 log2(N): join neighbours, recur, and fill the gaps.
circuit PrefixStates<N> {
  input g[N], h[N]
  output u[N], v[N]
  if N > 0 {
    {u[N - 1], v[N - 1]} = {g[N - 1], h[N - 1]}
  }
  if N > 1 {
    wire pairG[N / 2], pairH[N / 2], pairU[N / 2], pairV[N / 2]
    {pairU, pairV} = PrefixStates<N / 2>(pairG, pairH)
    for j in 0..N / 2 {
      let i = 2 * j + N % 2
      {pairG[j], pairH[j]} = SortStep(g[i + 1], h[i + 1], g[i], h[i])
      {u[i], v[i]} = {pairU[j], pairV[j]}
      if i > 0 {
        {u[i - 1], v[i - 1]} = SortStep(u[i], v[i], g[i - 1], h[i - 1])
      }
    }
  }
}

# Linear size and linear depth.
circuit SerialSort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  wire u[N - 1], v[N - 1]
  {u, v} = SerialStates<N - 1>(g[N - 1:1], h[N - 1:1])
  {hi, lo} = SortOutputs<N>(g, h, u, v)
}

# Linear size and logarithmic depth.
circuit PrefixSort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  wire u[N - 1], v[N - 1]
  {u, v} = PrefixStates<N - 1>(g[N - 1:1], h[N - 1:1])
  {hi, lo} = SortOutputs<N>(g, h, u, v)
}

# Broken: the same function, but one plain multiplexer makes the last bit of hi.
circuit LeakySort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  wire u[N - 1], v[N - 1], upper[N]
  {u, v} = PrefixStates<N - 1>(g[N - 1:1], h[N - 1:1])
  {upper, lo} = SortOutputs<N>(g, h, u, v)
  hi[N - 1:1] = upper[N - 1:1]
  hi[0] = Mux<1>(SortCell(1, !v[0], h[0], g[0]), SortCell(0, !v[0], h[0], g[0]), u[0])
}

check SerialSort<3> implements Sorted<3>
check SerialSort<8> implements closure(Sort<8>)
check PrefixSort<1> implements Sorted<1>
check PrefixSort<3> implements Sorted<3>
check PrefixSort<16> implements Sorted<16>
check PrefixSort<16> implements closure(Sort<16>)
check LeakySort<3> implements closure(Sort<3>) assuming stable(g, h)
check LeakySort<3> implements Sorted<3> expect refuted

spec ThermometerSorted<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  assume precision(g, thermometer) <= 1 && precision(h, thermometer) <= 1
  ensure hi in closure(encode(max(decode(g, thermometer), decode(h, thermometer)), thermometer, N))
  ensure lo in closure(encode(min(decode(g, thermometer), decode(h, thermometer)), thermometer, N))
  ensure precision(hi, thermometer) <= 1 && precision(lo, thermometer) <= 1
}

circuit ThermometerSort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  hi = g | h
  lo = g & h
}

check ThermometerSort<3> implements ThermometerSorted<3>
check ThermometerSort<3> implements Sorted<3> expect refuted

function BinaryMaxMin<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  hi = max(g, h)
  lo = min(g, h)
}

# The usual sorter, for comparison: a comparator that steers two plain multiplexers.
circuit BinarySort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  wire less[N]
  less[0] = !g[0] & h[0]
  for i in 1..N {
    less[i] = !g[i] & h[i] | (!g[i] | h[i]) & less[i - 1]
  }
  hi = Mux<N>(g, h, less[N - 1])
  lo = Mux<N>(h, g, less[N - 1])
}

check BinarySort<3> implements closure(BinaryMaxMin<3>) assuming stable(g, h)
check BinarySort<3> implements closure(BinaryMaxMin<3>) expect refuted
