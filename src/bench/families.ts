/** Checks of growing size, in the `.mc` language. Each comes with a twin in which metastability leaks. */
export interface Family {
  readonly name: string;
  readonly imports: string;
  /** The size that stands for a wanted one. */
  readonly fit: (size: number) => number;
  readonly text: (size: number, broken: boolean) => string;
}

const atLeastTwo = (size: number): number => Math.max(2, size);
const powerOfTwo = (size: number): number => 2 ** Math.ceil(Math.log2(atLeastTwo(size)));

/** The last bit of `hi` comes from a plain multiplexer. */
const LEAKY_SERIAL_SORT = `circuit LeakySerialSort<N> {
  input g[N], h[N]
  output hi[N], lo[N]
  wire u[N - 1], v[N - 1], upper[N]
  {u, v} = SerialStates<N - 1>(g[N - 1:1], h[N - 1:1])
  {upper, lo} = SortOutputs<N>(g, h, u, v)
  hi[N - 1:1] = upper[N - 1:1]
  hi[0] = Mux<1>(SortCell(1, !v[0], h[0], g[0]), SortCell(0, !v[0], h[0], g[0]), u[0])
}`;

/** The top carry is passed on by an XOR. */
const LEAKY_PREFIX_ADDER = `circuit LeakyPrefixAdder<N> {
  input a[N], b[N]
  output s[N + 1]
  let carry = PrefixCarries<N>(a & b, {a[N - 1] ^ b[N - 1], a[N - 2:0] | b[N - 2:0]})
  s = {carry[N - 1], a[N - 1:1] ^ b[N - 1:1] ^ carry[N - 2:0], a[0] ^ b[0]}
}`;

export const FAMILIES: readonly Family[] = [
  {
    name: 'serial-sort',
    imports: 'std/sort',
    fit: atLeastTwo,
    text: (n, broken) =>
      `${LEAKY_SERIAL_SORT}\ncheck ${broken ? 'Leaky' : ''}SerialSort<${n}> implements Sorted<${n}>`,
  },
  {
    name: 'prefix-sort',
    imports: 'std/sort',
    fit: atLeastTwo,
    text: (n, broken) => `check ${broken ? 'Leaky' : 'Prefix'}Sort<${n}> implements Sorted<${n}>`,
  },
  {
    name: 'ripple-adder',
    imports: 'std/arithmetic',
    fit: atLeastTwo,
    text: (n, broken) => `check Ripple<${broken ? 'Xor' : ''}Carry, ${n}> implements closure(Add<${n}>)`,
  },
  {
    name: 'prefix-adder',
    imports: 'std/arithmetic',
    fit: atLeastTwo,
    text: (n, broken) =>
      `${LEAKY_PREFIX_ADDER}\ncheck ${broken ? 'Leaky' : ''}PrefixAdder<${n}> implements closure(Add<${n}>)`,
  },
  {
    name: 'mux-tree',
    imports: 'std/mux',
    fit: powerOfTwo,
    text: (n, broken) =>
      `check MuxTree<${broken ? 'Mux' : 'Cmux'}, ${Math.log2(n)}, 1> ` +
      `implements closure(SelectOne<${Math.log2(n)}, 1>)`,
  },
  {
    name: 'rotator',
    imports: 'std/arithmetic',
    fit: powerOfTwo,
    text: (n, broken) =>
      `check Barrel<${broken ? 'Mux' : 'Cmux'}, ${Math.log2(n)}> implements closure(Rotate<${Math.log2(n)}>)`,
  },
  {
    name: 'fanout',
    imports: 'std/masking',
    fit: atLeastTwo,
    text: (n, broken) =>
      `check ${broken ? 'Unmasked' : ''}Fanout<${n}> implements FewMetastableCopies<${n}> in ${n} rounds`,
  },
];
