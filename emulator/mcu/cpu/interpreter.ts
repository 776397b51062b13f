import type { Cpu } from './cpu';
import { commonSite, load, PROLOGUE, save } from './frame';
import { type Code, INSTRUCTIONS, type Site } from './instructions';

const callOut = (call: Code): Code => `(${save()}, cpu.${call}, ${load()});`;

const readWith = (method: string) => (address: Code) =>
  `((slot = readSlots[${address}]) >= 0 ? ram[slot] : (${save()}, cpu.${method}(${address})))`;

const SITE: Site = {
  ...commonSite(callOut),
  byte: (index) => `b${index}`,
  next: 'pc',
  read: readWith('readSfr'),
  readLatch: readWith('readSfrLatch'),
  write: (address, value) =>
    `w = ${value}; if ((slot = writeSlots[${address}]) >= 0) ram[slot] = w; else ${callOut(`writeSfr(${address}, w)`)}`,
  jump: (target) => `pc = ${target}; jumped = true;`,
  branch: (condition, target) => `if (${condition}) { pc = ${target}; left--; jumped = true; }`,
};

const CASES = INSTRUCTIONS.map(({ length, cycles, emit }, opcode) => {
  const operands = [1, 2].slice(0, length - 1).map((index) => `b${index} = code[pc + ${index}];`);
  return `case ${opcode}: ${operands.join(' ')} pc += ${length}; ${emit(SITE)} left -= ${cycles}; break;`;
});

/**
 * Executes instructions for as long as `cpu.left` is above `floor`.
 * It counts in `heat` the jumps to each address, and returns early at one whose count has reached `hot`.
 */
export const interpret = new Function(
  'cpu',
  'heat',
  'hot',
  'floor',
  `${PROLOGUE}
  const { readSlots, writeSlots } = cpu.slots;
  let b1 = 0, b2 = 0, slot = 0;
  while (left > floor) {
    if (pc >= codeEnd) { ${callOut('codeFault()')} break; }
    let jumped = false;
    switch (code[pc]) { ${CASES.join('\n')} }
    if (jumped) { if (heat[pc] < hot) heat[pc]++; else break; }
  }
  cpu.pc = pc, ${save()};`,
) as (cpu: Cpu, heat: Uint16Array, hot: number, floor: number) => void;
