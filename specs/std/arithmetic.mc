# Adders and a rotator that lose no more to metastability than their functions must.

import "std/mux"

function Add<N> {
  input a[N], b[N]
  output s[N + 1]
  s = a + b
}

# A circuit without inverters implements the closure of its function, so carries are built without them.
circuit Carry {
  input a, b, c
  output o
  o = a & b | (a | b) & c
}

# Broken: the textbook carry, which shares its XOR with the sum. It fails at a = M, b = c = 1.
circuit XorCarry {
  input a, b, c
  output o
  o = a & b | (a ^ b) & c
}

circuit Ripple<circuit CarryCell, N> {
  input a[N], b[N]
  output s[N + 1]
  wire carry[N]
  carry[0] = a[0] & b[0]
  for i in 1..N {
    carry[i] = CarryCell(a[i], b[i], carry[i - 1])
  }
  s = {carry[N - 1], a[N - 1:1] ^ b[N - 1:1] ^ carry[N - 2:0], a[0] ^ b[0]}
}

circuit RippleAdder<N> {
  input a[N], b[N]
  output s[N + 1]
  s = Ripple<Carry, N>(a, b)
}

# The carry out of each position, given where one is made and where one is passed on. After Brent and Kung.
circuit PrefixCarries<N> {
  input makes[N], passes[N]
  output carry[N]
  carry[0] = makes[0]
  if N > 1 {
    wire pairMakes[N / 2], pairPasses[N / 2]
    let pairCarry = PrefixCarries<N / 2>(pairMakes, pairPasses)
    for j in 0..N / 2 {
      let i = 2 * j + 1
      pairMakes[j] = makes[i] | passes[i] & makes[i - 1]
      pairPasses[j] = passes[i] & passes[i - 1]
      carry[i] = pairCarry[j]
      if i + 1 < N {
        carry[i + 1] = makes[i + 1] | passes[i + 1] & carry[i]
      }
    }
  }
}

# Linear size and logarithmic depth.
circuit PrefixAdder<N> {
  input a[N], b[N]
  output s[N + 1]
  let carry = PrefixCarries<N>(a & b, a | b)
  s = {carry[N - 1], a[N - 1:1] ^ b[N - 1:1] ^ carry[N - 2:0], a[0] ^ b[0]}
}

check RippleAdder<3> implements closure(Add<3>)
check RippleAdder<16> implements closure(Add<16>)
check PrefixAdder<3> implements closure(Add<3>)
check PrefixAdder<16> implements closure(Add<16>)
check Ripple<XorCarry, 3> implements closure(Add<3>) assuming stable(a, b)
check Ripple<XorCarry, 3> implements closure(Add<3>) expect refuted

# 2 ** D bits, rotated by s places towards bit 0.
function Rotate<D> {
  input x[2 ** D], s[D]
  output o[2 ** D]
  o = {x, x} >> s
}

# One rank of Mux or Cmux for each bit of s.
circuit Barrel<circuit Choose, D> {
  input x[2 ** D], s[D]
  output o[2 ** D]
  wire w[D + 1][2 ** D]
  w[0] = x
  for d in 0..D {
    w[d + 1] = Choose<2 ** D>(w[d], {w[d][2 ** d - 1:0], w[d][2 ** D - 1:2 ** d]}, s[d])
  }
  o = w[D]
}

circuit Rotator<D> {
  input x[2 ** D], s[D]
  output o[2 ** D]
  o = Barrel<Cmux, D>(x, s)
}

check Rotator<2> implements closure(Rotate<2>)
check Rotator<4> implements closure(Rotate<4>)
check Barrel<Mux, 2> implements closure(Rotate<2>) expect refuted
