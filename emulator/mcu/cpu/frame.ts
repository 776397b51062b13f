/** Compiled code keeps the registers in local variables, and hands them back to the Cpu around every call out. */
import { SFR } from '../sfr-names';
import { SFR_OFFSET } from '../sfr-space';
import type { Code, Site } from './instructions';

/** `owed` is the cycles that have been spent, but not yet taken from `left`. */
export const save = (owed = 0): Code =>
  `cpu.a = a, cpu.c = c, cpu.psw = psw, cpu.left = left${owed ? ` - ${owed}` : ''}`;
export const load = (owed = 0): Code =>
  `a = cpu.a, c = cpu.c, psw = cpu.psw, bank = psw & 0x18, left = cpu.left${owed ? ` + ${owed}` : ''}`;

export const PROLOGUE: Code = `'use strict';
  const { code, codeEnd, xram, ram } = cpu, xramMask = xram.length - 1;
  let pc = cpu.pc, ${load()}, t = 0, u = 0, v = 0, w = 0;`;

/** What is the same however an instruction is compiled, given a way to call a method of the Cpu. */
export function commonSite(
  callOut: (call: Code) => Code,
): Pick<Site, 'readCode' | 'readExternal' | 'writeExternal' | 'endInterrupt'> {
  return {
    readCode: (address) => `w = ${address}; if (w < codeEnd) a = code[w]; else ${callOut('codeFault()')}`,
    readExternal: (address) => `xram[${address} & xramMask]`,
    writeExternal: (address) =>
      `if (ram[${SFR.PSCTL + SFR_OFFSET}] & 1) ${callOut(`writeCode(${address}, a)`)} else xram[${address} & xramMask] = a;`,
    endInterrupt: () => callOut('endInterrupt()'),
  };
}
