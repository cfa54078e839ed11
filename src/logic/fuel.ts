/** One instance serves for every pause, since making an error costs a stack trace. */
class Pause extends Error {}
let pause: Pause | undefined;

/** Meters work on diagrams, in units of about ten nanoseconds. Work that runs dry can be taken up again. */
export class Fuel {
  left = 0;
  /** All that finished runs have used. */
  used = 0;

  /** The result of `work`, or undefined if `amount` was not enough. To go on, run the same work again. */
  run<T>(amount: number, work: () => T): T | undefined {
    this.left = amount;
    try {
      return work();
    } catch (error) {
      if (error instanceof Pause) return undefined;
      throw error;
    } finally {
      this.used += amount - this.left;
    }
  }

  spend(amount: number): void {
    if (this.left < 0) this.stop();
    this.left -= amount;
  }

  stop(): never {
    throw (pause ??= new Pause());
  }
}
