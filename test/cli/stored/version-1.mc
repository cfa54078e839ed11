# A source as users of the first release stored it. It must keep its verdicts unchanged.
import "std/sort"

circuit Pick<N> {
  input a[N], b[N], s
  output o[N]
  for i in 0..N {
    if i == 0 { o[i] = !s & a[i] | s & b[i] } else { o[i] = !s & a[i] | s & b[i] | a[i] & b[i] }
  }
}

function Choice<N> {
  input a[N], b[N], s
  output o[N]
  o = s ? b : a
}

circuit Delay {
  input x: mask0
  local q = 0
  output o[2]
  q <- x
  o = {x, q}
}

spec Copies {
  input x
  output o[2]
  ensure stable(x) => o in ["00", "11"] && (forall i in 0..2: o[i] == x)
  ensure metastable(o) <= 1
}

check "plain bit": Pick<2> implements closure(Choice<2>) expect refuted
check Pick<2> implements closure(Choice<2>) assuming stable(s)
check Delay implements Copies in 2 rounds
check Copies is realizable expect refuted
check PrefixSort<2> implements Sorted<2>
