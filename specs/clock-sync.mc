# The digital part of fault-tolerant clock synchronisation (section 8 of the paper), for N nodes of which F
# may be faulty. A tapped delay line measures each node's pulse as a thermometer code, which may be caught
# between two values. The two readings that steer the oscillator must be no more uncertain than that.

import "std/codes"
import "std/network"

spec OrderStatistics<N, F, K> {
  let taps = 2 ** K - 1
  input t[N][taps]
  output low[taps], high[taps]
  assume forall i in 0..N: precision(t[i], thermometer) <= 1
  ensure precision(low, thermometer) <= 1 && precision(high, thermometer) <= 1
  ensure low in closure(encode(nth(F, decode(t, thermometer)), thermometer, taps))
  ensure high in closure(encode(nth(N - F - 1, decode(t, thermometer)), thermometer, taps))
}

# Thermometer code to a code of K bits, selection, and back.
circuit Pipeline<circuit Encoder, circuit TwoSort, circuit Decoder, N, F, K> {
  let taps = 2 ** K - 1
  input t[N][taps]
  output low[taps], high[taps]
  wire reading[N][K], lowCode[K], highCode[K]
  for i in 0..N {
    reading[i] = Encoder<K>(t[i])
  }
  {lowCode, highCode} = Selection<TwoSort, N, F, K>(reading)
  low = Decoder<K>(lowCode)
  high = Decoder<K>(highCode)
}

circuit Datapath<N, F, K> {
  input t[N][2 ** K - 1]
  output low[2 ** K - 1], high[2 ** K - 1]
  {low, high} = Pipeline<ToGray, PrefixSort, ToThermometer, N, F, K>(t)
}

# Right on stable readings. But a reading between 7 and 8 becomes MMMM, which is anything from 0 to 15.
circuit BinaryDatapath<N, F, K> {
  input t[N][2 ** K - 1]
  output low[2 ** K - 1], high[2 ** K - 1]
  {low, high} = Pipeline<ToBinary, BinarySort, FromBinary, N, F, K>(t)
}

check "4 nodes, 1 faulty, 4 bits, flat": Datapath<4, 1, 4> implements OrderStatistics<4, 1, 4>

check "4 nodes, 1 faulty, 4 bits": Datapath<4, 1, 4> implements OrderStatistics<4, 1, 4>
  using ToGray<4> implements ThermometerToGray<4>
  using PrefixSort<4> implements Sorted<4>
  using ToThermometer<4> implements GrayToThermometer<4>

check "7 nodes, 2 faulty, 6 bits": Datapath<7, 2, 6> implements OrderStatistics<7, 2, 6>
  using ToGray<6> implements ThermometerToGray<6>
  using PrefixSort<6> implements Sorted<6>
  using ToThermometer<6> implements GrayToThermometer<6>

check "10 nodes, 3 faulty, 8 bits": Datapath<10, 3, 8> implements OrderStatistics<10, 3, 8>
  using ToGray<8> implements ThermometerToGray<8>
  using PrefixSort<8> implements Sorted<8>
  using ToThermometer<8> implements GrayToThermometer<8>

check "plain binary, stable readings": BinaryDatapath<4, 1, 4> implements OrderStatistics<4, 1, 4>
  assuming stable(t)

check "plain binary": BinaryDatapath<4, 1, 4> implements OrderStatistics<4, 1, 4> expect refuted
