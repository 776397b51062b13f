/** What the translator needs to know of a processor. */

/** JavaScript source. */
export type Code = string;

export interface Processor {
  pc: number;
  /** Cycles until the current run ends. */
  left: number;
  readonly cycles: number;
  /** Program memory, in the units that `pc` counts. */
  readonly code: Uint8Array | Uint16Array;
  readonly codeEnd: number;
}

/** Makes the current run end at `cycle`, if that is sooner. */
export function shortenRun(cpu: { runEnd: number; left: number }, cycle: number): void {
  if (cycle >= cpu.runEnd || cpu.left <= 0) return;
  const cut = Math.min(cpu.runEnd - cycle, cpu.left) | 0;
  cpu.runEnd -= cut;
  cpu.left -= cut;
}

/** How translated code leaves an instruction, having spent that many cycles. */
export interface Exits {
  goTo(target: number, cycles: number): Code;
  goToComputed(target: Code, cycles: number): Code;
}

/** The instruction at one address, with its operands as constants. */
export interface Decoded {
  address: number;
  next: number;
  cycles: number;
  /** Where it may jump, if that is fixed. */
  target: number | null;
  /** `call` comes back to the next instruction by way of a return. */
  flow: 'on' | 'branch' | 'jump' | 'call';
  /** It may call out to something that ends the run. */
  mayStop: boolean;
  /** `owed` is the cycles that have been spent, but not yet taken from `left`. */
  emit(owed: number, exits: Exits): Code;
}

export interface InstructionSet<Cpu extends Processor> {
  /** Jumps to an address before it is translated. Below this, translating costs more than it saves. */
  hot: number;
  /** The most of `code`, from an instruction's address on, that its translation depends on. */
  longest: number;
  /** Translated code keeps `pc`, `left` and some registers in variables. These fetch them, and hand all but `pc` back. */
  prologue: Code;
  epilogue: Code;
  decode(cpu: Cpu, address: number): Decoded;
  /** Interprets one instruction, and returns whether it jumped. */
  step(cpu: Cpu): boolean;
  /** All but the code that a translation depends on, such as which registers have hardware behind them. */
  wiring(cpu: Cpu): string;
}
