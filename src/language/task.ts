import type { Value } from './value.js';

/**
 * Elaboration that may need other values first. `yield` hands a {@link Step} to {@link run} and resumes with
 * its value, so a chain of names or instances of any length takes no room on the call stack.
 */
export type Task<T> = Generator<Step, T, Value>;

/** A value, or the task that works it out. */
export type Step = Value | Task<Value>;

export const isTask = (step: Step): step is Task<Value> => typeof step === 'object' && !('kind' in step);

/** `next` of the value of `step`, at once if that is known. */
export const after = (step: Step, next: (value: Value) => Step): Step =>
  isTask(step) ? continued(step, next) : next(step);

function* continued(task: Task<Value>, next: (value: Value) => Step): Task<Value> {
  return yield next(yield task);
}

export function run<T>(root: Task<T>): T {
  const waiting: Task<unknown>[] = [];
  let task: Task<unknown> = root;
  let value: Value = false;
  for (;;) {
    const result: IteratorResult<Step, unknown> = task.next(value);
    if (result.done) {
      const caller = waiting.pop();
      if (!caller) return result.value as T;
      task = caller;
      value = result.value as Value;
    } else if (isTask(result.value)) {
      waiting.push(task);
      task = result.value;
    } else value = result.value;
  }
}
