import type { Aig, Literal } from './aig.js';
import { lowestBit } from './simulator.js';

/** For each root, the variables that it depends on structurally, as ascending nodes. */
export function supportsOf(aig: Aig, roots: readonly Literal[]): Int32Array[] {
  const cone = aig.cone(roots);
  const variables = cone.filter((node) => !aig.isAnd(node));
  // Walking each cone suits cones that overlap little; a sweep for every 32 variables suits the others.
  let allowance = (cone.length * Math.ceil(variables.length / 32)) / 16;
  const supports: Int32Array[] = [];
  while (supports.length < roots.length && allowance > 0) {
    const own = aig.cone([roots[supports.length]]);
    allowance -= own.length;
    supports.push(own.filter((node) => !aig.isAnd(node)));
  }
  return supports.concat(swept(aig, cone, variables, roots.slice(supports.length)));
}

function swept(aig: Aig, cone: Int32Array, variables: Int32Array, roots: readonly Literal[]): Int32Array[] {
  if (roots.length === 0) return [];
  const { left, right } = aig;
  const gates = cone.filter((node) => left[node] >= 0);
  const words = Math.ceil(variables.length / 32);
  const sets = new Int32Array(roots.length * words);
  const reached = new Int32Array(aig.size);
  for (let word = 0; word < words; word++) {
    const batch = variables.subarray(word * 32, word * 32 + 32);
    batch.forEach((node, bit) => (reached[node] = 1 << bit));
    for (let k = 0; k < gates.length; k++)
      reached[gates[k]] = reached[left[gates[k]] >> 1] | reached[right[gates[k]] >> 1];
    for (let r = 0; r < roots.length; r++) sets[r * words + word] = reached[roots[r] >> 1];
    for (const node of batch) reached[node] = 0;
  }
  const found = new Int32Array(variables.length);
  return roots.map((_, r) => {
    let count = 0;
    for (let word = 0; word < words; word++)
      for (let bits = sets[r * words + word]; bits !== 0; bits &= bits - 1)
        found[count++] = variables[word * 32 + lowestBit(bits)];
    return found.slice(0, count);
  });
}
