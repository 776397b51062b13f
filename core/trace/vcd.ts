/** A value change dump, as in IEEE 1364. */
import { siOf, soOf, stateName } from './events';
import { droppedNote } from './listing';
import type { Trace } from './trace';

const NAME_CHARACTERS = 16;
const WIDTHS = {
  CSn: 1,
  /** Toggles with each byte, since two equal bytes make no change on SI or SO. */
  BYTE: 1,
  SI: 8,
  SO: 8,
  MARCSTATE: 5,
  /** ASCII: strings are not in the standard. */
  STATE_NAME: 8 * NAME_CHARACTERS,
  GDO0: 1,
  GDO2: 1,
  TXFIFO: 7,
  RXFIFO: 7,
};
type Variable = keyof typeof WIDTHS;
const VARIABLES = Object.keys(WIDTHS) as Variable[];
const WIRES = { csn: 'CSn', gdo0: 'GDO0', gdo2: 'GDO2' } as const;

const codeOf = (variable: Variable): string => String.fromCharCode(65 + VARIABLES.indexOf(variable));
const binary = (value: number, width: number): string => value.toString(2).padStart(width, '0');

export const joinLines = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

function header(dropped: number): string[] {
  return [
    '$version RF04 Studio $end',
    `$comment An emulated radio.${dropped ? ` ${droppedNote(dropped)}` : ''} $end`,
    '$timescale 1 ns $end',
    '$scope module radio $end',
    ...VARIABLES.map((name) => `$var wire ${WIDTHS[name]} ${codeOf(name)} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end',
  ];
}

export function* vcdPieces(trace: Trace): Generator<string, void> {
  const { from, to, dropped } = trace.summary;
  const lines = header(dropped);
  let now = -1;
  let toggle = 0;
  const moveTo = (time: number): void => {
    if (Math.round(time) > now) lines.push(`#${(now = Math.round(time))}`);
  };
  const wire = (name: Variable, level: number): void => void lines.push(`${'01z'[level]}${codeOf(name)}`);
  const bits = (name: Variable, digits: string): void => void lines.push(`b${digits} ${codeOf(name)}`);
  const vector = (name: Variable, value: number): void => bits(name, binary(value, WIDTHS[name]));

  moveTo(from);
  wire('BYTE', toggle);
  const batches = trace.events.replayInBatches((time, signal, value) => {
    moveTo(time);
    if (signal === 'spi') {
      wire('BYTE', (toggle ^= 1));
      vector('SI', siOf(value));
      vector('SO', soOf(value));
    } else if (signal === 'state') {
      vector('MARCSTATE', value);
      const name = [...stateName(value).padEnd(NAME_CHARACTERS)];
      bits('STATE_NAME', name.map((character) => binary(character.charCodeAt(0), 8)).join(''));
    } else if (signal === 'txFifo') vector('TXFIFO', value);
    else if (signal === 'rxFifo') vector('RXFIFO', value);
    else wire(WIRES[signal], value);
  });
  while (!batches.next().done) yield joinLines(lines.splice(0));
  moveTo(to);
  yield joinLines(lines);
}
