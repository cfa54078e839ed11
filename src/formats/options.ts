import type { CellModel } from '../model/circuit.js';
import type { Limits } from '../model/limits.js';

export interface ReadOptions {
  readonly cells: CellModel;
  readonly limits: Limits;
  readonly warn: (message: string) => void;
  /** The top module or model, where a design has several candidates. */
  readonly top?: string;
  /** For Verilog: `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly includeDirectories?: readonly string[];
  /** For Verilog: values for the top module's parameters. */
  readonly parameters?: Readonly<Record<string, string>>;
  /**
   * Set when flip-flops will run as local registers over rounds, not be cut open for one cycle. Only then
   * does it matter that they share one ungated clock.
   */
  readonly clocked?: boolean;
}
