# Wide gates as balanced trees of two-input gates.

function AnyOf<N> {
  input x[N]
  output o
  o = x != 0
}

# N - 1 gates, at depth clog2(N).
circuit OrTree<N> {
  input x[N]
  output o
  if N == 1 {
    o = x[0]
  } else {
    o = OrTree<N / 2>(x[N / 2 - 1:0]) | OrTree<N - N / 2>(x[N - 1:N / 2])
  }
}

check OrTree<5> implements closure(AnyOf<5>)
