# Multiplexers of K-bit words, and trees of them (section 3 of the paper).

function Select<K> {
  input a[K], b[K], s
  output o[K]
  o = s ? b : a
}

# A stable select picks its word. A metastable one allows anything.
spec Selecting<K> {
  input a[K], b[K], s
  output o[K]
  ensure s == 0 => o in res(a)
  ensure s == 1 => o in res(b)
}

# Where the two words agree, the select does not matter.
spec Containing<K> {
  input a[K], b[K], s
  output o[K]
  ensure forall i in 0..K: s == 0 || a[i] == b[i] => o[i] in res(a[i])
  ensure s == 1 => o in res(b)
}

circuit Mux<K> {
  input a[K], b[K], s
  output o[K]
  o = !s & a | s & b
}

circuit Cmux<K> {
  input a[K], b[K], s
  output o[K]
  o = !s & a | s & b | a & b
}

# Takes two rounds. Of two reads of s at most one is metastable, so one register serves any K.
circuit MaskingCmux<K> {
  input a[K], b[K], s: mask1
  local earlier = 0
  output o[K]
  earlier <- s
  o = !s & a | earlier & b
}

check Mux<2> implements Selecting<2>
check Mux<2> implements Containing<2> expect refuted
check Cmux<2> implements Containing<2>
check Cmux<2> implements closure(Select<2>)
check MaskingCmux<2> implements Containing<2> in 2 rounds
check MaskingCmux<2> implements Containing<2> in 1 round expect refuted

# One of 2 ** D words.
function SelectOne<D, K> {
  input x[2 ** D][K], s[D]
  output o[K]
  o = x[s]
}

# A tree of Mux or Cmux.
circuit MuxTree<circuit Choose, D, K> {
  input x[2 ** D][K], s[D]
  output o[K]
  if D == 0 {
    o = x[0]
  } else {
    let half = 2 ** (D - 1)
    let lower = MuxTree<Choose, D - 1, K>(x[half - 1:0], s[D - 2:0])
    let upper = MuxTree<Choose, D - 1, K>(x[2 * half - 1:half], s[D - 2:0])
    o = Choose<K>(lower, upper, s[D - 1])
  }
}

# Takes two rounds, whatever its depth.
circuit MaskingCmuxTree<D, K> {
  input x[2 ** D][K], s[D]: mask1
  output o[K]
  if D == 0 {
    o = x[0]
  } else {
    let half = 2 ** (D - 1)
    let lower = MaskingCmuxTree<D - 1, K>(x[half - 1:0], s[D - 2:0])
    let upper = MaskingCmuxTree<D - 1, K>(x[2 * half - 1:half], s[D - 2:0])
    o = MaskingCmux<K>(lower, upper, s[D - 1])
  }
}

check MuxTree<Cmux, 2, 1> implements closure(SelectOne<2, 1>)
check MuxTree<Cmux, 4, 2> implements closure(SelectOne<4, 2>)
check MuxTree<Mux, 2, 1> implements closure(SelectOne<2, 1>) expect refuted
check MuxTree<Mux, 2, 1> implements closure(SelectOne<2, 1>) assuming stable(s)
check MaskingCmuxTree<2, 1> implements closure(SelectOne<2, 1>) in 2 rounds
check MaskingCmuxTree<2, 1> implements closure(SelectOne<2, 1>) in 1 round expect refuted
