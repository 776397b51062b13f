import { range } from '../../../core/common/numbers';
import { SFR } from '../sfr-names';
import { HOOKED, SFR_OFFSET, type Slots } from '../sfr-space';
import type { CpuState } from './cpu-state';
import { INSTRUCTIONS } from './instructions';
import { step } from './interpreter';

const MAX_STEPS = 48;
/** Looking costs about as much as running this many cycles. */
const WORTH_LOOKING = 200;
/** A wait that is over sooner would have cost less to run. */
const WORTH_FINDING = 1000;
const MAX_PATIENCE = 127;
const IRAM_SIZE = 0x100;
/** Nothing but the core changes these. */
const STORED_SFRS = [SFR.SP, SFR.DPL, SFR.DPH, SFR.B];
const CORE_SFRS = new Set<number>([...STORED_SFRS, SFR.ACC, SFR.PSW]);
const WRITES_EXTERNAL = INSTRUCTIONS.map(({ mnemonic }) => mnemonic.startsWith('MOVX @'));
/** JB, JNB, and the five that bring a bit into the carry. The bit's address follows the opcode. */
const READS_ONE_BIT = new Set([0x20, 0x30, 0x72, 0x82, 0xa0, 0xa2, 0xb0]);

const hookedSfrs = Int16Array.from(range(0x100), (address) => (address < SFR_OFFSET ? address : HOOKED));
/** Sends every direct access to an SFR through the Cpu's methods, where it can be seen. */
const OBSERVED: Slots = { readSlots: hookedSfrs, writeSlots: hookedSfrs };

/** All that the core holds between two instructions. */
class CoreState {
  /** Cycles from the top of the loop. */
  offset = 0;
  private pc = 0;
  private a = 0;
  private c = 0;
  private psw = 0;
  private sfrs = 0;
  private readonly iram = new Int32Array(IRAM_SIZE / 4);

  take(cpu: CpuState, iram: Int32Array, offset: number): void {
    ({ pc: this.pc, a: this.a, c: this.c, psw: this.psw } = cpu);
    this.offset = offset;
    this.sfrs = packSfrs(cpu);
    this.iram.set(iram);
  }

  matches(cpu: CpuState, iram: Int32Array): boolean {
    const { pc, a, c, psw } = cpu;
    if (pc !== this.pc || a !== this.a || c !== this.c || psw !== this.psw || packSfrs(cpu) !== this.sfrs)
      return false;
    for (let index = 0; index < iram.length; index++) if (iram[index] !== this.iram[index]) return false;
    return true;
  }

  restore(cpu: CpuState, iram: Int32Array): void {
    ({ pc: cpu.pc, a: cpu.a, c: cpu.c, psw: cpu.psw } = this);
    for (let index = 0; index < STORED_SFRS.length; index++)
      cpu.sfr.values[STORED_SFRS[index]] = this.sfrs >> (8 * index);
    iram.set(this.iram);
  }
}

function packSfrs({ sfr: { values } }: CpuState): number {
  return values[SFR.SP] | (values[SFR.DPL] << 8) | (values[SFR.DPH] << 16) | (values[SFR.B] << 24);
}

/**
 * Finds loops that only wait, and passes over them.
 *
 * If the core comes back to the very same state, having changed nothing outside itself, it will go round for as long
 * as the registers that it read keep their values. Its state at any later cycle is then one that it has been in.
 */
export class PollingLoop {
  private readonly iram: Int32Array;
  private readonly states = range(MAX_STEPS).map(() => new CoreState());
  private inputs: { address: number; latch: boolean; bits: number; value: number }[] = [];
  /** Those of a register that the instruction being looked at can depend on. */
  private bits = 0xff;
  private steps = 0;
  /** In cycles; 0 while no loop is known. */
  private period = 0;
  private top = 0;
  private disturbed = false;
  /** Runs to let pass before looking again. It doubles with every look that did not pay. */
  private patience = 0;
  private waited = 0;

  constructor(private readonly cpu: CpuState) {
    this.iram = new Int32Array(cpu.ram.buffer, 0, IRAM_SIZE / 4);
  }

  /** Whether the core is in a loop that will go on until something else happens. */
  get holds(): boolean {
    if (this.period === 0) return false;
    const { sfr } = this.cpu;
    for (const { address, latch, bits, value } of this.inputs) {
      const present = latch ? sfr.readLatch(address) : sfr.read(address);
      if ((present ^ value) & bits || !sfr.isSteady(address, bits)) this.period = 0;
    }
    return this.period !== 0;
  }

  /** Something has happened that a waiting loop does not do. */
  disturb(): void {
    this.disturbed = true;
    this.period = 0;
  }

  noteRead(address: number, latch: boolean, value: number): void {
    if (CORE_SFRS.has(address)) return;
    const { bits } = this;
    if (this.cpu.sfr.isSteady(address, bits)) this.inputs.push({ address, latch, bits, value });
    else this.disturb();
  }

  noteWrite(address: number): void {
    if (!CORE_SFRS.has(address)) this.disturb();
  }

  /** Uses up the current run if it can. Otherwise it may have executed some of it. */
  skip(): void {
    const { cpu } = this;
    if (!this.holds && !(this.isDue() && this.look())) return;
    const { period, states } = this;
    const end = cpu.cycles + cpu.left;
    if (end - this.top > WORTH_FINDING) this.patience = 0;
    const phase = (end - this.top) % period;
    let index = 0;
    while (index < this.steps && states[index].offset < phase) index++;
    states[index % this.steps].restore(cpu, this.iram);
    cpu.waitUntil(end - phase + (index < this.steps ? states[index].offset : period));
  }

  private isDue(): boolean {
    if (this.cpu.left < WORTH_LOOKING || this.waited++ < this.patience) return false;
    this.waited = 0;
    return true;
  }

  private look(): boolean {
    const { cpu } = this;
    const start = cpu.pc;
    this.disturbed = false;
    cpu.slots = OBSERVED;
    // The first round may still be setting up what later ones only repeat.
    const found =
      this.stepUntil(() => cpu.pc === start) && this.stepUntil(() => this.states[0].matches(cpu, this.iram));
    cpu.slots = cpu.sfr;
    this.period = found ? cpu.cycles - this.top : 0;
    this.patience = Math.min(2 * this.patience + 1, MAX_PATIENCE);
    return found;
  }

  private stepUntil(isBack: () => boolean): boolean {
    const { cpu } = this;
    this.top = cpu.cycles;
    this.inputs = [];
    for (this.steps = 0; this.steps < MAX_STEPS && !WRITES_EXTERNAL[cpu.code[cpu.pc]];) {
      this.states[this.steps++].take(cpu, this.iram, cpu.cycles - this.top);
      this.bits = READS_ONE_BIT.has(cpu.code[cpu.pc]) ? 1 << (cpu.code[cpu.pc + 1] & 7) : 0xff;
      step(cpu);
      if (this.disturbed || cpu.left <= 0) return false;
      if (isBack()) return true;
    }
    return false;
  }
}
