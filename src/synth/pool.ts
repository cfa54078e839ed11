import { OutOfNodes } from '../logic/bdd.js';
import { bitNames } from '../model/ports.js';
import type { Construction } from '../model/synthesis.js';
import { measure, type Basis } from './exact/basis.js';
import { circuitFor, gatesOf, type Logic } from './logic.js';
import { TooLarge, reasonOf } from './stop.js';

/** What circuit is wanted. */
export interface Style {
  /** With `auto`, the best of all, pruned. */
  readonly construction: Construction;
  readonly basis: Basis;
  /** A circuit that is no deeper is preferred to any that is. */
  readonly maxDepth: number;
  readonly mostGates: number;
  /** Spend no time on making it small. */
  readonly rough: boolean;
}

interface Candidate {
  readonly logic: Logic;
  readonly gates: number;
  readonly depth: number;
}

/** Circuits for one job, and why the constructions that gave none did not. */
export class Pool {
  /** The fewest gates of a construction that was over the limit. */
  private excess = Infinity;
  private readonly candidates: Candidate[] = [];
  private readonly reasons = new Set<string>();

  constructor(readonly style: Style) {}

  /** Whether a construction came far enough to tell the size of its circuit, within the limit or not. */
  get hasSize(): boolean {
    return this.candidates.length > 0 || this.excess < Infinity;
  }

  /** The size of the best circuit so far, as an AIG. */
  get fewestGates(): number {
    return this.candidates.length > 0 ? gatesOf(this.best()) : Infinity;
  }

  get isTooDeep(): boolean {
    return this.candidates.length > 0 && this.candidates.every(({ depth }) => depth > this.style.maxDepth);
  }

  add(logic: Logic): void {
    const ports = {
      name: '',
      inputs: bitNames('x', [logic.inputs]),
      outputs: bitNames('y', [logic.roots.length]),
    };
    const { gates, depth } = measure(circuitFor(ports, logic), this.style.basis);
    if (
      this.admits(gates) &&
      !this.candidates.some((other) => other.gates === gates && other.depth === depth)
    )
      this.candidates.push({ logic, gates, depth });
  }

  /** Takes note of a size that is over the limit. */
  admits(gates: number): boolean {
    if (gates > this.style.mostGates) this.excess = Math.min(this.excess, gates);
    return gates <= this.style.mostGates;
  }

  /** Runs work that may turn out too large. */
  async attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof TooLarge || error instanceof OutOfNodes)) throw error;
      this.reasons.add(reasonOf(error));
    }
  }

  /** Runs a construction, unless another was asked for. */
  async offer(construction: Construction, build: () => Logic | Promise<Logic>): Promise<void> {
    if (['auto', construction].includes(this.style.construction))
      await this.attempt(async () => this.add(await build()));
  }

  ranked(): Candidate[] {
    const tooDeep = ({ depth }: Candidate): number => Math.max(0, depth - this.style.maxDepth);
    return this.candidates.toSorted(
      (a, b) => tooDeep(a) - tooDeep(b) || a.gates - b.gates || a.depth - b.depth,
    );
  }

  /** `place` begins the reason if there is none. */
  best(place = ''): Logic {
    if (this.candidates.length > 0) return this.ranked()[0].logic;
    throw new TooLarge(
      place +
        (this.hasSize
          ? `the best construction takes ${this.excess} or more`
          : [...this.reasons].join(', and ')),
    );
  }
}
