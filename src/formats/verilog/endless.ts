import { InputError, type Location } from '../../model/errors.js';
import { enforce, type Limits } from '../../model/limits.js';

// Yosys has no limits of its own. What is recognised here is refused at once, and the rest by the time limit.

type Texts = readonly (readonly [file: string, text: string])[];

const COMMENT = /"[^"\n]*"|\\\S+|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const MACRO = /`define[ \t]+(\w+)((?:\\\n|.)*)/g;
const HUGE_RANGE = /\[\s*(?:(\d{6,})\s*:\s*(\d+)|(\d+)\s*:\s*(\d{6,}))\s*\]/g;
const MODULE = /\bmodule\s+(?:automatic\s+)?(\w+)([^]*?)(?:\bendmodule\b|$)/g;
const FUNCTION = /\bfunction\b(?:[^;([]|\[[^\]]*\])*?\b(\w+)\s*[;(]([^]*?)(?:\bendfunction\b|$)/g;
const CONDITIONAL = /\b(?:if|case[xz]?|for|while|repeat)\b|[?`]|&&|\|\|/;

const placeOf = (file: string, text: string, offset: number): Location => ({
  file,
  line: text.slice(0, offset).split('\n').length,
});

function* matches(texts: Texts, pattern: RegExp): Generator<[RegExpMatchArray, () => Location]> {
  for (const [file, text] of texts)
    for (const match of text.matchAll(pattern)) yield [match, () => placeOf(file, text, match.index)];
}

const macrosIn = (text: string): string[] => Array.from(text.matchAll(/`(\w+)/g), ([, name]) => name);

/** A macro with several definitions may mean something else by the time that it is used, so it counts as plain. */
function refuseCircularMacros(texts: Texts): void {
  const macros = new Map<string, { uses: string[]; place: () => Location }>();
  for (const [[, name, body], place] of matches(texts, MACRO))
    macros.set(name, { uses: macros.has(name) ? [] : macrosIn(body), place });
  const finished = new Set<string>();
  const path = new Set<string>();
  const pending = macros.size > 0 ? texts.flatMap(([, text]) => macrosIn(text.replace(MACRO, ''))) : [];
  for (let name = pending.at(-1); name !== undefined; name = pending.at(-1)) {
    const macro = macros.get(name);
    if (!macro || finished.has(name) || path.delete(name)) {
      finished.add(name);
      pending.pop();
      continue;
    }
    path.add(name);
    for (const used of macro.uses) {
      if (path.has(used)) throw new InputError(`the macro '${used}' expands without end`, macro.place());
      pending.push(used);
    }
  }
}

const mentions = (body: string, name: string, before: string): boolean =>
  new RegExp(`(?<![\\w$.:])${name}\\s*[${before}]`).test(body);

/** Refuses what the text alone shows. Returns a watcher for each line of Yosys's log, which refuses more. */
export function guardAgainstEndless(sources: Texts, limits: Limits): (line: string) => void {
  const texts = sources.map(
    ([file, text]) => [file, text.replace(COMMENT, (part) => part.replace(/.+/g, ' '))] as const,
  );
  refuseCircularMacros(texts);
  for (const [[range, ...ends], place] of matches(texts, HUGE_RANGE)) {
    const [from, to] = ends.filter((end) => end !== undefined).map(Number);
    if (Math.abs(to - from) >= limits.width)
      enforce(limits, 'width', Infinity, `the range ${range}`, place());
  }
  for (const [[, name, body], place] of matches(texts, FUNCTION))
    if (mentions(body, name, '(') && !CONDITIONAL.test(body))
      throw new InputError(`the function '${name}' calls itself without end`, place());
  const modules = new Map<string, () => Location>();
  for (const [[, name, body], place] of matches(texts, MODULE))
    if (mentions(body, name, '#')) modules.set(name, place);
  const variants = new Map<string, number>();
  return (line) => {
    const name = /derive mode .* module `\\(\w+)'/.exec(line)?.[1] ?? '';
    const place = modules.get(name);
    if (!place) return;
    const count = (variants.get(name) ?? 0) + 1;
    variants.set(name, count);
    if (count > limits.recursion)
      enforce(limits, 'recursion', count, `the recursion of module '${name}'`, place());
  };
}
