import { Cpu } from '../../emulator/mcu/cpu/cpu';
import { Interrupts } from '../../emulator/mcu/interrupts';
import { SfrSpace } from '../../emulator/mcu/sfr-space';

/** The CPU alone, with the full 64 KB of code and data space that tests for a plain 8051 assume. */
export function bareCore() {
  const sfr = new SfrSpace();
  const unexpected = () => {
    throw new Error('The core asked for flash.');
  };
  const memories = { code: new Uint8Array(0x10000), codeEnd: 0x10000, xram: new Uint8Array(0x10000) };
  const cpu = new Cpu(sfr, new Interrupts(sfr), {
    ...memories,
    catchUp: () => {},
    writeCode: unexpected,
    codeFault: unexpected,
  });
  sfr.reset();
  return cpu;
}
