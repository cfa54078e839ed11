# Between a thermometer code of 2 ** K - 1 bits and a code of K bits (section 8.3 of the paper).

import "std/gates"

spec ThermometerToGray<K> {
  input t[2 ** K - 1]
  output g[K]
  assume precision(t, thermometer) <= 1
  ensure g in closure(encode(decode(t, thermometer), gray, K))
  ensure precision(g, gray) <= 1
}

# Bit j of the Gray code rises at 2 ** j, and then changes every 2 ** (j + 1) steps. So each input bit
# reaches one output bit only. The depth is K - 1, inverters aside.
circuit ToGray<K> {
  input t[2 ** K - 1]
  output g[K]
  g[K - 1] = t[2 ** (K - 1) - 1]
  for j in 0..K - 1 {
    let runs = 2 ** (K - 2 - j)
    wire within[runs]
    for m in 0..runs {
      within[m] = t[(4 * m + 1) * 2 ** j - 1] & !t[(4 * m + 3) * 2 ** j - 1]
    }
    g[j] = OrTree<runs>(within)
  }
}

check ToGray<1> implements ThermometerToGray<1>
check ToGray<3> implements ThermometerToGray<3>
check ToGray<5> implements ThermometerToGray<5>

spec GrayToThermometer<K> {
  input g[K]
  output t[2 ** K - 1]
  assume precision(g, gray) <= 1
  ensure t in closure(encode(decode(g, gray), thermometer, 2 ** K - 1))
  ensure precision(t, thermometer) <= 1
}

# The upper half of the code is the lower half reflected. No output reads an input twice.
circuit ToThermometer<K> {
  input g[K]
  output t[2 ** K - 1]
  let middle = 2 ** (K - 1) - 1
  let rest = ToThermometer<K - 1>(g[K - 2:0])
  t[middle] = g[K - 1]
  for i in 0..middle {
    t[i] = g[K - 1] | rest[i]
    t[2 * middle - i] = g[K - 1] & !rest[i]
  }
}

check ToThermometer<3> implements GrayToThermometer<3>
check ToThermometer<5> implements GrayToThermometer<5>

# The same two in plain binary. No circuit can keep precision 1 there: between 3 and 4 lies MMM.

function Count<K> {
  input t[2 ** K - 1]
  output b[K]
  b = decode(t, thermometer)
}

spec ThermometerToBinary<K> {
  input t[2 ** K - 1]
  output b[K]
  assume precision(t, thermometer) <= 1
  ensure b in closure(Count<K>(t))
  ensure precision(b, binary) <= 1
}

circuit ToBinary<K> {
  input t[2 ** K - 1]
  output b[K]
  for j in 0..K {
    let runs = 2 ** (K - 1 - j)
    wire within[runs]
    for m in 0..runs {
      let begun = t[(2 * m + 1) * 2 ** j - 1]
      within[m] = m == runs - 1 ? begun : begun & !t[(2 * m + 2) * 2 ** j - 1]
    }
    b[j] = OrTree<runs>(within)
  }
}

function Unary<K> {
  input b[K]
  output t[2 ** K - 1]
  t = encode(b, thermometer, 2 ** K - 1)
}

circuit FromBinary<K> {
  input b[K]
  output t[2 ** K - 1]
  if K == 1 {
    t = b
  } else {
    let rest = FromBinary<K - 1>(b[K - 2:0])
    t = {b[K - 1] & rest, b[K - 1], b[K - 1] | rest}
  }
}

check ToBinary<3> implements closure(Count<3>) assuming precision(t, thermometer) <= 1
check ToBinary<3> implements ThermometerToBinary<3> expect refuted
check FromBinary<3> implements closure(Unary<3>)
