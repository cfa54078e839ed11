import type { Circuit } from '../../model/circuit.js';
import type { Obligation } from '../../model/result.js';
import type { Spec } from '../../model/term.js';
import type { Trit } from '../../model/trit.js';
import { byClause, type Decider } from '../questions.js';
import type { Settings } from '../settings.js';
import { Glue } from './glue.js';
import { withImplied } from './implied.js';
import type { Instance } from './instances.js';
import { Propagation, at, isKnown, selected, type Pins } from './propagation.js';
import { Ranks } from './ranks.js';
import { readingOf, type Reading } from './reading.js';

export interface ByRank {
  /** The instances whose assumptions hold. */
  readonly assumed: ReadonlySet<Instance>;
  readonly proved: readonly number[];
  /** What was proved of the gates between the instances. */
  readonly lemmas: readonly Obligation[];
  /** Ranks at which those gates may fail. */
  readonly hints: readonly bigint[];
  /** Inputs at which the ranks of an output and of its spec may differ. */
  readonly suspects: readonly Trit[][];
}

/** The goals that are known to hold, and those that hold if two terms agree at every threshold. */
function conclusions(ranks: Ranks, { outputs }: Circuit, spec: Spec, reading: Reading) {
  const first = spec.inputs.length;
  const pins: Pins = (variable) => (variable < first ? variable : outputs[variable - first].node);
  const known = reading.goals.flatMap(({ alternatives }, goal) =>
    alternatives.some((id) => isKnown(ranks, spec.terms, id, pins)) ? goal : [],
  );
  // The spec's closure must be met exactly, so its operands must be inputs whose Ms resolve independently.
  const compared = reading.statements.flatMap((statement) => {
    const wanted = selected(ranks, reading, statement, pins, (word) => ranks.input(word));
    const found = wanted && ranks.word(at(statement.word, pins));
    return wanted && found !== undefined ? { goals: statement.goals, pair: [found, wanted.term] } : [];
  });
  return { known, compared };
}

/**
 * Proves what it can of a spec from the contracts of the instances, by the ranks of words of precision 1.
 * Undefined if the spec assumes no such word.
 */
export async function proveByRank(
  circuit: Circuit,
  spec: Spec,
  instances: readonly Instance[],
  decider: Decider,
  settings: Settings,
): Promise<ByRank | undefined> {
  const ranks = new Ranks(circuit.dag, await withImplied(spec, decider, settings));
  if (!ranks.applies) return undefined;
  const reading = await readingOf(spec, decider, settings);
  const propagation = new Propagation(ranks, (contract) => readingOf(contract, decider, settings));
  const glue = new Glue(circuit, instances, ranks, decider, settings);
  let found: ReturnType<typeof conclusions>;
  let added = instances;
  do {
    await propagation.add(added);
    found = conclusions(ranks, circuit, spec, reading);
    added = await glue.instances();
  } while (added.length > 0);

  const { known, compared } = found;
  const task = ranks.equalities(compared.map(({ pair }) => pair));
  const decisions = compared.length > 0 ? byClause(task.spec, await decider(task, settings)) : [];
  return {
    assumed: propagation.assumed,
    proved: [
      ...known,
      ...compared.flatMap(({ goals }, k) => (decisions[k]?.verdict === 'proved' ? goals : [])),
    ],
    lemmas: glue.obligations,
    hints: glue.hints,
    suspects: decisions.flatMap((decision) =>
      decision?.verdict === 'refuted' ? [ranks.inputFor(decision.witness.input)] : [],
    ),
  };
}
