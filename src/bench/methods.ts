import { ENCODING_CHOICES, parseEncoding, settingsOf } from '../jobs/effort.js';
import { DEFAULT_SETTINGS, type Encoding, type EngineName } from '../verify/settings.js';

/** One way to decide. What the engine has no use for is absent. */
export interface Method {
  readonly engine: EngineName;
  readonly solver?: string;
  /** As `--encoding` takes it. */
  readonly encoding?: string;
}

/** Each list holds alternatives. */
export interface MethodOptions {
  readonly engine?: readonly string[];
  readonly solver?: readonly string[];
  /** Choices, the name of an aspect for all its choices, or `all`. */
  readonly encoding?: readonly string[];
}

export const methodText = ({ engine, solver, encoding }: Method): string =>
  [engine, solver, encoding].filter((part) => part !== undefined).join(' ');

/** Every combination of one wanted choice for each aspect. An aspect without any keeps its default. */
function encodingsOf(items: readonly string[]): Encoding[] {
  const aspects = Object.entries(ENCODING_CHOICES);
  const wanted = items.flatMap((item) => {
    const whole = aspects.filter(([aspect]) => ['all', aspect, `${aspect}=all`].includes(item));
    if (whole.length > 0) return whole.flatMap(([, choices]) => choices);
    parseEncoding(item);
    return item.slice(item.indexOf('=') + 1);
  });
  return aspects.reduce<Encoding[]>(
    (encodings, [aspect, choices]) => {
      const chosen = choices.filter((choice) => wanted.includes(choice));
      if (chosen.length === 0) return encodings;
      return encodings.flatMap((encoding) => chosen.map((choice) => ({ ...encoding, [aspect]: choice })));
    },
    [DEFAULT_SETTINGS.encoding],
  );
}

function methodOf(engine: EngineName, solver: string, { rails, clauses, closure }: Encoding): Method {
  if (engine === 'enumerate') return { engine };
  if (engine === 'bdd') return { engine, encoding: rails };
  if (engine === 'smt' || (engine === 'sat' && closure === 'quantified'))
    return { engine, solver: 'z3', encoding: `${rails},quantified` };
  return { engine, solver, encoding: [rails, clauses, closure].join() };
}

/** Engines × solvers × encodings, each distinct method once. With no choice at all, SAT and diagrams. */
export async function methodsOf(options: MethodOptions): Promise<Method[]> {
  const engines = options.engine ?? (options.solver || options.encoding ? ['sat'] : ['sat', 'bdd']);
  const solvers = options.solver ?? [DEFAULT_SETTINGS.solver];
  const encodings = encodingsOf(options.encoding ?? []);
  const methods = new Map<string, Method>();
  for (const engine of engines as readonly EngineName[])
    for (const solver of solvers) {
      await settingsOf({ engine, solver });
      for (const method of encodings.map((encoding) => methodOf(engine, solver, encoding)))
        methods.set(methodText(method), method);
    }
  return [...methods.values()];
}
