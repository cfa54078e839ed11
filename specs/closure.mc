# What simple registers can do (section 7 of the paper), and why Gray code suits them (section 8.3).

import "std/codes"
import "std/mux"
import "./hierarchy.mc"

# Every closure is natural, and so realizable. A spec need only have a natural subfunction.
check closure(Select<1>) is natural
check closure(Select<1>) is realizable
check Containing<1> is realizable
check Detect is natural expect refuted
check CopyButNotBoth is natural expect refuted
check closure(CopyButNotBoth) is realizable

function Maximum<N> {
  input x[N], y[N]
  output o[N]
  o = encode(max(decode(x, gray), decode(y, gray)), gray, N)
}

circuit IdealMaximum<N> {
  input x[N], y[N]
  output o[N]
  o = ideal(Maximum<N>(x, y))
}

# Inputs of precision P give an output of precision 1.
spec Precise<N, P> {
  input x[N], y[N]
  output o[N]
  assume precision(x, gray) <= P && precision(y, gray) <= P
  ensure precision(o, gray) <= 1
}

check "Lemma 27": IdealMaximum<8> implements Precise<8, 1>
check IdealMaximum<8> implements Precise<8, 3> expect refuted

circuit IdealToThermometer<K> {
  input g[K]
  output t[2 ** K - 1]
  t = ideal(Unreflect<K>(g))
}

function Unreflect<K> {
  input g[K]
  output t[2 ** K - 1]
  t = encode(decode(g, gray), thermometer, 2 ** K - 1)
}

check "Lemma 28": IdealToThermometer<4> implements GrayToThermometer<4>
