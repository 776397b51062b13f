import type { InstructionSet, Processor } from './instruction-set';
import { type Region, translate } from './region';

const ADDRESSES = 0x10000;
/** Jumps after which an address gets the translation that another board has made, if there is one. */
const WARM = 8;
const MAX_SHARED = 4096;
/** Cycles after which counting starts afresh, so that code that is merely old is never translated. */
const COOLING = 1 << 26;

/** `plain` is the reference, which the fast paths must equal in state and cycles. `eager` translates at once, for tests. */
export type CpuMode = 'fast' | 'plain' | 'eager';

/** Boards with the same code share its translations, and so the work that the JavaScript engine has put into them. */
const sharedByWiring = new Map<string, Map<number, Region>>();

function sharedFor(wiring: string): Map<number, Region> {
  if (!sharedByWiring.has(wiring)) sharedByWiring.set(wiring, new Map());
  return sharedByWiring.get(wiring)!;
}

/** Runs code that is jumped to often as translated regions, and the rest in the interpreter. */
export class Translator<Cpu extends Processor> {
  private readonly heat = new Uint16Array(ADDRESSES);
  private readonly regions: (Region['run'] | null)[];
  /** Which bytes of code have been translated. */
  private readonly used = new Set<number>();

  private readonly hot: number;
  private coolAt = COOLING;
  /** Looked up at first need, when the peripherals have been wired. */
  private shared?: Map<number, Region>;

  constructor(
    private readonly set: InstructionSet<Cpu>,
    private readonly cpu: Cpu,
    mode: Exclude<CpuMode, 'plain'>,
  ) {
    this.hot = mode === 'eager' ? 1 : set.hot;
    this.regions = new Array<null>(cpu.codeEnd).fill(null);
  }

  /** Executes instructions for as long as `cpu.left` is above zero. */
  run(): void {
    const { cpu, heat, hot, regions } = this;
    const { step } = this.set;
    if (cpu.cycles > this.coolAt) this.cool();
    while (cpu.left > 0) {
      const region = cpu.pc < regions.length ? regions[cpu.pc] : null;
      if (!region || region(cpu)) while (cpu.left > 0 && !step(cpu));
      const { pc } = cpu;
      if (cpu.left <= 0 || heat[pc] >= hot) continue;
      const jumps = ++heat[pc];
      if ((jumps === hot || jumps === WARM) && !regions[pc]) this.add(pc, jumps === hot);
    }
  }

  /** The code from `start` up to `end` has changed. */
  forget(start = 0, end = ADDRESSES): void {
    let affected = end - start >= this.cpu.codeEnd;
    for (let address = start; address < end && !affected; address++) affected = this.used.has(address);
    if (!affected) return;
    if (this.used.size > 0) this.regions.fill(null);
    this.heat.fill(0);
    this.used.clear();
  }

  private cool(): void {
    this.coolAt = this.cpu.cycles + COOLING;
    this.heat.fill(0);
  }

  private add(entry: number, isHot: boolean): void {
    const { cpu, heat, regions } = this;
    const shared = (this.shared ??= sharedFor(this.set.wiring(cpu)));
    const known = shared.get(entry);
    const fits = known?.bytes.every(([address, value]) => cpu.code[address] === value);
    if (!fits && !isHot) return;
    const region = fits ? known : translate(this.set, cpu, entry, (address) => heat[address] > 0);
    if (!region) return;
    if (shared.size > MAX_SHARED) shared.clear();
    shared.set(entry, region);
    for (const [address] of region.bytes) this.used.add(address);
    for (const address of region.entries) regions[address] ??= region.run;
  }
}
