import { SFR } from '../sfr-names';
import { SFR_OFFSET } from '../sfr-space';
import type { Cpu } from './cpu';
import { type Code, INSTRUCTIONS, type Site } from './instructions';

// The registers live in local variables, and go back to the Cpu object around every call out.
const SAVE = 'cpu.a = a, cpu.c = c, cpu.psw = psw, cpu.left = left';
const LOAD = 'a = cpu.a, c = cpu.c, psw = cpu.psw, left = cpu.left';
const callOut = (call: Code): Code => `(${SAVE}, cpu.${call}, ${LOAD});`;

const readWith = (method: string) => (address: Code) =>
  `((slot = readSlots[${address}]) >= 0 ? ram[slot] : (${SAVE}, cpu.${method}(${address})))`;

const SITE: Site = {
  byte: (index) => `b${index}`,
  next: 'pc',
  read: readWith('readSfr'),
  readLatch: readWith('readSfrLatch'),
  write: (address, value) =>
    `w = ${value}; if ((slot = writeSlots[${address}]) >= 0) ram[slot] = w; else ${callOut(`writeSfr(${address}, w)`)}`,
  readCode: (address) => `w = ${address}; if (w < codeEnd) a = code[w]; else ${callOut('codeFault()')}`,
  readExternal: (address) => `xram[${address} & xramMask]`,
  writeExternal: (address) =>
    `if (ram[${SFR.PSCTL + SFR_OFFSET}] & 1) ${callOut(`writeCode(${address}, a)`)} else xram[${address} & xramMask] = a;`,
  jump: (target) => `pc = ${target};`,
  branch: (condition, target) => `if (${condition}) { pc = ${target}; left--; }`,
  endInterrupt: callOut('endInterrupt()'),
};

const CASES = INSTRUCTIONS.map(({ length, cycles, emit }, opcode) => {
  const operands = [1, 2].slice(0, length - 1).map((index) => `b${index} = code[pc + ${index}];`);
  return `case ${opcode}: ${operands.join(' ')} pc += ${length}; ${emit(SITE)} left -= ${cycles}; break;`;
});

/** Executes instructions for as long as `cpu.left` is above zero. */
export const interpret = new Function(
  'cpu',
  `'use strict';
  const { code, codeEnd, xram } = cpu, { memory: ram, readSlots, writeSlots } = cpu.sfr, xramMask = xram.length - 1;
  let pc = cpu.pc, ${LOAD}, b1 = 0, b2 = 0, t = 0, u = 0, v = 0, w = 0, slot = 0;
  while (left > 0) {
    if (pc >= codeEnd) { ${callOut('codeFault()')} break; }
    switch (code[pc]) { ${CASES.join('\n')} }
  }
  cpu.pc = pc, ${SAVE};`,
) as (cpu: Cpu) => void;
