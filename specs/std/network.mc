# Sorting networks for K words of N bits, and the selection that fault-tolerant clock synchronisation needs.

import "std/sort"

spec Ascending<K, N> {
  input x[K][N]
  output y[K][N]
  assume forall i in 0..K: precision(x[i], gray) <= 1
  ensure forall i in 0..K: y[i] in closure(encode(nth(i, decode(x, gray)), gray, N))
  ensure forall i in 0..K: precision(y[i], gray) <= 1
}

# Batcher's merge exchange, for any K, around any 2-sort with the ports of Sorted<N>.
circuit Batcher<circuit TwoSort, K, N> {
  input x[K][N]
  output y[K][N]
  let merges = clog2(K)
  let layers = merges * (merges + 1) / 2
  wire w[layers + 1][K][N]
  w[0] = x
  y = w[layers]
  for merge in 0..merges {
    let bit = 2 ** (merges - 1 - merge)
    for step in 0..merge + 1 {
      let layer = merge * (merge + 1) / 2 + step
      let distance = step == 0 ? bit : 2 ** (merges - step) - bit
      let side = step == 0 ? 0 : bit
      for i in 0..K {
        if i + distance < K && i & bit == side {
          {w[layer + 1][i + distance], w[layer + 1][i]} = TwoSort<N>(w[layer][i], w[layer][i + distance])
        } else if i < distance || (i - distance) & bit != side {
          w[layer + 1][i] = w[layer][i]
        }
      }
    }
  }
}

circuit Network<K, N> {
  input x[K][N]
  output y[K][N]
  y = Batcher<PrefixSort, K, N>(x)
}

# Broken: four words take five comparators, and the last is missing.
circuit UnfinishedNetwork<N> {
  input x[4][N]
  output y[4][N]
  wire a[4][N]
  {a[1], a[0]} = PrefixSort<N>(x[0], x[1])
  {a[3], a[2]} = PrefixSort<N>(x[2], x[3])
  {y[1], y[0]} = PrefixSort<N>(a[0], a[2])
  {y[3], y[2]} = PrefixSort<N>(a[1], a[3])
}

# Broken: two wires of the first word are swapped.
circuit CrossedNetwork<K, N> {
  input x[K][N]
  output y[K][N]
  y = Network<K, N>({x[K - 1:1], x[0][N - 1:2], x[0][0], x[0][1]})
}

# Broken: the network is sound, but a 2-sort before it has one plain multiplexer.
circuit LeakyNetwork<K, N> {
  input x[K][N]
  output y[K][N]
  y = Network<K, N>({x[K - 1:2], LeakySort<N>(x[0], x[1])})
}

# Too much to ask: any word with one M, where a 2-sort needs precision 1.
spec AscendingFromOneM<K, N> {
  input x[K][N]
  output y[K][N]
  assume metastable(x) <= 1
  ensure forall i in 0..K: precision(y[i], gray) <= 1
}

check Network<3, 2> implements Ascending<3, 2>
check Network<10, 16> implements Ascending<10, 16> using PrefixSort<16> implements Sorted<16>

check "a missing comparator": UnfinishedNetwork<8> implements Ascending<4, 8>
  using PrefixSort<8> implements Sorted<8> expect refuted
check "two swapped wires": CrossedNetwork<7, 8> implements Ascending<7, 8>
  using PrefixSort<8> implements Sorted<8> expect refuted
check "one plain multiplexer": LeakyNetwork<7, 8> implements Ascending<7, 8>
  using PrefixSort<8> implements Sorted<8> expect refuted
check "a part that breaks its contract": Batcher<LeakySort, 7, 8> implements Ascending<7, 8>
  using LeakySort<8> implements Sorted<8> expect refuted
check "an instance whose assumption fails": Network<7, 8> implements AscendingFromOneM<7, 8>
  using PrefixSort<8> implements Sorted<8> expect refuted

# The (F + 1)-th and the (K - F)-th smallest of K words. F faulty words cannot move either outside the rest.
spec Selected<K, F, N> {
  input x[K][N]
  output low[N], high[N]
  assume forall i in 0..K: precision(x[i], gray) <= 1
  ensure low in closure(encode(nth(F, decode(x, gray)), gray, N))
  ensure high in closure(encode(nth(K - F - 1, decode(x, gray)), gray, N))
  ensure precision(low, gray) <= 1 && precision(high, gray) <= 1
}

circuit Selection<circuit TwoSort, K, F, N> {
  input x[K][N]
  output low[N], high[N]
  let sorted = Batcher<TwoSort, K, N>(x)
  low = sorted[F]
  high = sorted[K - F - 1]
}

check Selection<PrefixSort, 4, 1, 1> implements Selected<4, 1, 1>
check Selection<PrefixSort, 7, 2, 8> implements Selected<7, 2, 8> using PrefixSort<8> implements Sorted<8>
check Selection<PrefixSort, 4, 0, 1> implements Selected<4, 1, 1> expect refuted
