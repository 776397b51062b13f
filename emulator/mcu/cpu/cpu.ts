import { type InstructionSet, shortenRun } from '../../translation/instruction-set';
import { type CpuMode, Translator } from '../../translation/translator';
import type { Interrupts } from '../interrupts';
import { SFR } from '../sfr-names';
import type { SfrSpace, Slots } from '../sfr-space';
import type { CpuState } from './cpu-state';
import { decode } from './decode';
import { PROLOGUE, save } from './frame';
import { step } from './interpreter';
import { PollingLoop } from './polling';

/** What the core needs from the chip around it. */
export interface CpuBus {
  code: Uint8Array;
  /** A fetch or MOVC from here up is a fault. */
  codeEnd: number;
  /** A power of two in size; it repeats through the address space. */
  xram: Uint8Array;
  /** Called before a peripheral is touched, so that it sees the time of that instruction. */
  catchUp(cycle: number): void;
  /** MOVX while PSWE is set. */
  writeCode(address: number, value: number): void;
  codeFault(): void;
}

const INTERRUPT_CYCLES = 5;
const RETI_CYCLES = 5;
/** Keeps `left` a small integer, which the JavaScript engine handles fastest. */
const LONGEST_RUN = 1 << 24;

const MCS_51: InstructionSet<CpuState> = {
  hot: 2000,
  longest: 3,
  prologue: PROLOGUE,
  epilogue: save(),
  decode: ({ code, sfr }, address) => decode(code, address, sfr),
  step,
  wiring: ({ codeEnd, sfr }) => `${codeEnd} ${sfr.readSlots.join()} ${sfr.writeSlots.join()}`,
};

/** The CIP-51 core. */
export class Cpu implements CpuState {
  pc = 0;
  a = 0;
  c = 0;
  psw = 0;
  left = 0;
  runEnd = 0;
  readonly code: Uint8Array;
  readonly codeEnd: number;
  readonly xram: Uint8Array;
  readonly ram: Uint8Array;
  slots: Slots;
  private readonly translator: Translator<CpuState> | null;
  private readonly polling: PollingLoop;
  /** One instruction always runs between RETI and the next interrupt. */
  private lastReturn = -1;

  constructor(
    readonly sfr: SfrSpace,
    private readonly interrupts: Interrupts,
    private readonly bus: CpuBus,
    cpuMode: CpuMode = 'fast',
  ) {
    ({ code: this.code, codeEnd: this.codeEnd, xram: this.xram } = bus);
    this.ram = sfr.memory;
    this.slots = sfr;
    this.translator = cpuMode === 'plain' ? null : new Translator<CpuState>(MCS_51, this, cpuMode);
    this.polling = new PollingLoop(this);
    sfr.define(SFR.SP, { reset: 0x07 });
    sfr.define(SFR.EMI0CN, { writable: 0x07 });
    sfr.define(SFR.ACC, { writable: 0, read: () => this.a, write: (value) => (this.a = value) });
    sfr.define(SFR.PSW, {
      writable: 0,
      read: () => (this.c << 7) | this.psw | parity(this.a),
      write: (value) => {
        this.c = value >> 7;
        this.psw = value & 0x7e;
      },
    });
    sfr.onReset(() => {
      this.pc = this.a = this.c = this.psw = 0;
      // A programmer may have replaced the flash.
      this.codeChanged();
    });
    interrupts.onPending = () => this.stop();
  }

  get cycles(): number {
    return this.runEnd - this.left;
  }

  /** Whether it only waits, and will do nothing else before an alarm or an input changes something. */
  get isPolling(): boolean {
    return !this.interrupts.pending && this.polling.holds;
  }

  waitUntil(cycle: number): void {
    this.runEnd = Math.max(cycle, this.cycles);
    this.left = 0;
  }

  /** Starts no instruction at or after `cycle`. It may also return sooner, but makes progress. */
  run(cycle: number): void {
    const start = this.cycles;
    const pending = this.interrupts.pending;
    if (pending && start !== this.lastReturn) return this.enterInterrupt();
    this.left = (pending ? 1 : Math.min(cycle - start, LONGEST_RUN)) | 0;
    this.runEnd = start + this.left;
    if (this.translator) {
      this.polling.skip();
      this.translator.run();
    } else {
      while (this.left > 0) step(this);
    }
  }

  codeChanged(start?: number, end?: number): void {
    this.translator?.forget(start, end);
    this.polling.disturb();
  }

  /** Brings the end of the current run forward. */
  stopAt(cycle: number): void {
    shortenRun(this, cycle);
  }

  /** Ends the current run after this instruction. */
  stop(): void {
    this.stopAt(this.cycles);
  }

  readSfr(address: number): number {
    this.bus.catchUp(this.cycles);
    return this.noted(address, false, this.sfr.read(address));
  }

  readSfrLatch(address: number): number {
    this.bus.catchUp(this.cycles);
    return this.noted(address, true, this.sfr.readLatch(address));
  }

  writeSfr(address: number, value: number): void {
    this.bus.catchUp(this.cycles);
    if (this.slots !== this.sfr) this.polling.noteWrite(address);
    this.sfr.write(address, value);
  }

  writeCode(address: number, value: number): void {
    this.bus.catchUp(this.cycles);
    this.bus.writeCode(address, value);
  }

  codeFault(): void {
    this.bus.catchUp(this.cycles);
    this.stop();
    this.polling.disturb();
    this.bus.codeFault();
  }

  endInterrupt(): void {
    this.lastReturn = this.cycles + RETI_CYCLES;
    this.polling.disturb();
    this.interrupts.finish();
  }

  private noted(address: number, latch: boolean, value: number): number {
    if (this.slots !== this.sfr) this.polling.noteRead(address, latch, value);
    return value;
  }

  private enterInterrupt(): void {
    const { memory, values } = this.sfr;
    this.bus.catchUp(this.cycles);
    for (const byte of [this.pc, this.pc >> 8]) memory[++values[SFR.SP] & 0xff] = byte;
    this.polling.disturb();
    this.pc = this.interrupts.accept();
    this.waitUntil(this.cycles + INTERRUPT_CYCLES);
  }
}

function parity(byte: number): number {
  // 0x6996 lists the parities of the sixteen nibbles.
  return (0x6996 >> ((byte ^ (byte >> 4)) & 15)) & 1;
}
