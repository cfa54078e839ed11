# The parts with which section 6 of the paper separates R rounds of masking registers from R - 1.

import "std/gates"

# R copies of x, at most one of them metastable.
spec FewMetastableCopies<R> {
  input x
  output o[R]
  ensure stable(x) => forall i in 0..R: o[i] == x
  ensure x == M => exists i in 0..R: forall j in 0..R: (j < i => o[j] == 0) && (j > i => o[j] == 1)
}

# Takes R rounds: o[i] is what round i + 1 read.
circuit Fanout<R> {
  input x: mask0
  local held[R - 1] = 0
  output o[R]
  o = {x, held}
  held <- o[R - 1:1]
}

# The same with a simple register, which may read M every time.
circuit UnmaskedFanout<R> {
  input x
  local held[R - 1] = 0
  output o[R]
  o = {x, held}
  held <- o[R - 1:1]
}

check Fanout<1> implements FewMetastableCopies<1>
check Fanout<4> implements FewMetastableCopies<4> in 4 rounds
check Fanout<4> implements FewMetastableCopies<4> in 3 rounds expect refuted
check UnmaskedFanout<4> implements FewMetastableCopies<4> in 4 rounds expect refuted

# What a counter shows in round I, from 1 to R.
spec Counted<R, I> {
  output c[R]
  ensure c == 2 ** (I - 1)
}

circuit Counter<R> {
  output c[R]
  local reached[R] = 1
  reached <- {reached[R - 2:0], 1}
  c = {reached[R - 1], reached[R - 2:0] ^ reached[R - 1:1]}
}

check Counter<3> implements Counted<3, 1> in 1 round
check Counter<3> implements Counted<3, 2> in 2 rounds
check Counter<3> implements Counted<3, 3> in 3 rounds
check Counter<3> implements Counted<3, 3> in 2 rounds expect refuted

# What a selector shows in round I, from 1 to R.
spec Copied<R, I> {
  input x[R]
  output o
  ensure o in res(x[I - 1])
}

circuit Selector<R> {
  input x[R]
  output o
  o = OrTree<R>(x & Counter<R>())
}

check Selector<3> implements Copied<3, 1> in 1 round
check Selector<3> implements Copied<3, 2> in 2 rounds
check Selector<3> implements Copied<3, 3> in 3 rounds
check Selector<3> implements Copied<3, 1> in 2 rounds expect refuted
