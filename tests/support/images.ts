import type { Memory } from '../../core/firmware/intel-hex';

export const at = (address: number, bytes: number[]) =>
  bytes.map((byte, index) => [address + index, byte] as const);

/** MOV direct,#data. */
export const mov = (address: number, value: number) => [0x75, address, value];
/** SJMP to itself. */
export const HALT = [0x80, 0xfe];

/** An application laid out as TI's examples are, with firmware ID 0x1234 and revision 0x5678. */
export function application(code: number[]): Memory {
  const hooks = Array(5).fill([0x08, 0x45]).flat();
  const configuration = [9, 2, 18, 0, 1, 1, 0, 0x40, 50, 9, 4, 0, 0, 0, 0xff, 0xff, 0xff, 0];
  return new Map([
    ...at(0x0800, [0x02, 0x0a, 0x00]),
    ...at(0x0845, [0x22, 0xe1, 0x8c, 0x64, 0x09, 0x00]),
    ...at(0x0900, [0x12, 0x34, 0x56, 0x78, ...hooks, ...configuration]),
    ...at(0x0a00, code),
  ]);
}

/** Turns the crossbar on and lights the red LED on P2.0. */
export const RED_LED = [...mov(0xe2, 0x40), 0xc2, 0xa0, ...HALT];

/** The same from address 0, where it has to stop the watchdog itself. */
export const standaloneRedLed = (): Memory => new Map(at(0, [...mov(0xd9, 0), ...RED_LED]));
