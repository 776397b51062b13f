import { avrInstruction, CPU } from 'avr8js';
import type { Clock } from '../clock';
import type { CycleAlarm, SystemClock } from '../system-clock';
import { shortenRun } from '../translation/instruction-set';
import { ARITHMETIC, FIELD, flagIndex, FLAGS, lengthOf } from './arithmetic';
import { IO, SRAM_SIZE, SREG } from './registers';

/** A vector, with its flag and its enable bit. */
export type Interrupt = Parameters<CPU['queueInterrupt']>[0];

/** What avr8js leaves out of the instruction set. */
export interface CoreHost {
  sleep(): void;
  storeProgram(): void;
  loadProgram(address: number): number;
}

/** An import is looked up anew at every use. */
const interpret = avrInstruction;

const OPCODE = { SEI: 0x9478, RETI: 0x9518, SLEEP: 0x9588, LPM: 0x95c8, SPM: 0x95e8 };
const isOutToSreg = (opcode: number): boolean => (opcode & 0xfe0f) === 0xbe0f;
/** avr8js counts two of the four. */
const MORE_INTERRUPT_CYCLES = 2;

/** avr8js's core, with its instructions repaired and its events on the board's clock. */
export class AvrCpu extends CPU {
  /** Cycles until the current run ends. */
  left = 0;
  runEnd = 0;
  /** One more instruction always runs after the one that enables interrupts. This is when that one ended. */
  enabledAt = -1;
  readonly code: Uint16Array;
  readonly codeEnd: number;
  readonly flags = FLAGS;
  private readonly events: { alarm: CycleAlarm; callback(): void }[] = [];

  constructor(
    flash: Uint8Array,
    private readonly clock: Clock,
    private readonly system: SystemClock,
    private readonly host: CoreHost,
  ) {
    super(new Uint16Array(flash.buffer), SRAM_SIZE);
    this.code = this.progMem;
    this.codeEnd = this.code.length;
  }

  /** Whether an interrupt is due now, or after one more instruction. */
  get interrupted(): boolean {
    return this.nextInterrupt >= 0 && this.interruptsEnabled;
  }

  /** Lets time pass without executing. */
  waitUntil(cycle: number): void {
    this.cycles = this.runEnd = Math.max(cycle, this.cycles);
    this.left = 0;
  }

  /** Brings the end of the current run forward. */
  stopAt(cycle: number): void {
    shortenRun(this, cycle);
  }

  /** Ends the current run after this instruction. */
  stop(): void {
    this.stopAt(-1);
  }

  enterInterrupt(): void {
    this.tick();
    this.waitUntil(this.cycles + MORE_INTERRUPT_CYCLES);
  }

  override queueInterrupt(interrupt: Interrupt): void {
    super.queueInterrupt(interrupt);
    if (this.interruptsEnabled) this.stop();
  }

  override addClockEvent(callback: () => void, cycles: number): () => void {
    const event = this.events.find(({ alarm }) => !alarm.booked) ?? this.newEvent();
    event.callback = callback;
    event.alarm.after(Math.max(1, cycles));
    return callback;
  }

  /** Executes one instruction, and returns whether it jumped. */
  step(): boolean {
    const { pc } = this;
    const opcode = this.code[pc];
    const start = this.catchUp();
    if (opcode < 0x6000) this.calculate(opcode);
    else this.execute(opcode);
    this.left = (this.left - (this.cycles - start)) | 0;
    this.pc &= this.codeEnd - 1;
    return this.pc !== pc + lengthOf(opcode);
  }

  /** For translated code, as an instruction that starts now. */
  load(address: number): number {
    this.catchUp();
    return this.readData(address);
  }

  store(address: number, value: number): void {
    const start = this.catchUp();
    this.writeData(address, value);
    // A peripheral may have halted the CPU for a while.
    this.left = (this.left - (this.cycles - start)) | 0;
  }

  /** Lets the peripherals see the time of the instruction that starts now, and returns its cycle. */
  private catchUp(): number {
    this.cycles = this.runEnd - this.left;
    this.clock.now = this.system.timeOf(this.cycles);
    return this.cycles;
  }

  private newEvent(): AvrCpu['events'][number] {
    const event = { alarm: this.system.alarm(() => event.callback()), callback: (): void => {} };
    this.events.push(event);
    return event;
  }

  private calculate(opcode: number): void {
    const { data } = this;
    const kind = ARITHMETIC[opcode >> 10];
    const before = data[IO.SREG];
    const a = data[kind?.immediate ? FIELD.upperD(opcode) : FIELD.d(opcode)];
    const b = kind?.immediate ? FIELD.K(opcode) : data[FIELD.r(opcode)];
    interpret(this);
    // FMULSU has Z the wrong way round.
    if ((opcode & 0xff88) === 0x0388) data[IO.SREG] ^= SREG.Z;
    if (!kind) return;
    const carry = kind.withCarry ? before & SREG.C : 0;
    this.setFlags(a, b, kind.sign === '+' ? a + b + carry : a - b - carry);
    if (kind.withCarry && kind.sign === '-') data[IO.SREG] &= before | ~SREG.Z;
  }

  private setFlags(a: number, b: number, result: number): void {
    this.data[IO.SREG] = (this.data[IO.SREG] & (SREG.I | SREG.T)) | FLAGS[flagIndex(result, a ^ b ^ result)];
  }

  private execute(opcode: number): void {
    const { data, host } = this;
    const before = data[IO.SREG];
    const d = data[FIELD.d(opcode)];
    const z = data[30] | (data[31] << 8);
    interpret(this);
    if ((opcode & 0xfe0f) === 0x9401) this.setFlags(0, d, -d);
    // SBIW leaves H alone, and CBI takes two cycles.
    else if (opcode >> 8 === 0x97) data[IO.SREG] = (data[IO.SREG] & ~SREG.H) | (before & SREG.H);
    else if (opcode >> 8 === 0x98) this.cycles++;
    else if ((opcode & 0xfe0e) === 0x9004) data[FIELD.d(opcode)] = host.loadProgram(z);
    else if (opcode === OPCODE.LPM) data[0] = host.loadProgram(z);
    else if (opcode === OPCODE.SPM) host.storeProgram();
    else if (opcode === OPCODE.SLEEP) host.sleep();
    const mayEnable = opcode === OPCODE.SEI || opcode === OPCODE.RETI || isOutToSreg(opcode);
    if (!mayEnable && !(data[IO.SREG] & ~before & SREG.I)) return;
    this.enabledAt = this.cycles;
    if (this.interrupted) this.stop();
  }
}
