import type { Aig, Literal } from './aig.js';
import type { Order } from './diagrams.js';

/**
 * Variable orders read from the structure alone, each in both directions, without repeats. A walk meets the
 * roots in the given sequence: with small supports first, it interleaves the words of a datapath.
 */
export function structuralOrders(aig: Aig, roots: readonly Literal[]): Order[] {
  const cone = aig.cone(roots);
  const { left, right } = aig;
  const depths = new Int32Array(aig.size);
  for (const node of cone)
    if (left[node] >= 0) depths[node] = 1 + Math.max(depths[left[node] >> 1], depths[right[node] >> 1]);
  const declared = Array.from(cone.filter((node) => left[node] < 0));
  const deepFirst = walk(aig, roots, (a, b) => depths[a] >= depths[b]);
  const shallowFirst = walk(aig, roots, (a, b) => depths[a] <= depths[b]);
  const orders = [
    deepFirst.toReversed(),
    shallowFirst,
    byInfluence(aig, cone, roots, shallowFirst),
    deepFirst,
    shallowFirst.toReversed(),
    declared,
    declared.toReversed(),
  ];
  return [...new Map(orders.map((order) => [order.join(), order])).values()];
}

/** The variables in the order in which a depth-first walk meets them. */
function walk(aig: Aig, roots: readonly Literal[], comesFirst: (a: number, b: number) => boolean): number[] {
  const seen = new Uint8Array(aig.size).fill(1, 0, 1);
  const order: number[] = [];
  const stack = roots.map((root) => root >> 1).reverse();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen[node]) continue;
    seen[node] = 1;
    const a = aig.left[node] >> 1;
    const b = aig.right[node] >> 1;
    if (!aig.isAnd(node)) order.push(node);
    else if (comesFirst(a, b)) stack.push(b, a);
    else stack.push(a, b);
  }
  return order;
}

/**
 * After Minato's weights: each root's unit of weight is halved at every gate. Variables far above the median,
 * such as selects, go on top; the rest keep the order of the walk.
 */
function byInfluence(aig: Aig, cone: Int32Array, roots: readonly Literal[], walked: Order): Order {
  const weights = new Float64Array(aig.size);
  for (const root of roots) weights[root >> 1] += 1;
  for (const node of cone.toReversed()) {
    if (!aig.isAnd(node)) continue;
    weights[aig.left[node] >> 1] += weights[node] / 2;
    weights[aig.right[node] >> 1] += weights[node] / 2;
  }
  const heaviest = walked.toSorted((a, b) => weights[b] - weights[a]);
  const bar = 3 * weights[heaviest[heaviest.length >> 1]];
  return [
    ...heaviest.filter((node) => weights[node] > bar),
    ...walked.filter((node) => !(weights[node] > bar)),
  ];
}
