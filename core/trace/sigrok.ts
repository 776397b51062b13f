/** A value change dump as a logic analyser would record it: single wires, which are all that sigrok reads. */
import { MARC } from '../radio/field-choices';
import { siOf, soOf } from './events';
import { droppedNote } from './listing';
import type { Trace } from './trace';
import { joinLines } from './vcd';

/** sigrok makes a sample of each tick, so a finer one would only cost it memory. */
const TICK_NS = 100;
const TICKS_A_BYTE = 16;
const WIRES = ['CSn', 'SCLK', 'SI', 'SO', 'GDO0', 'GDO2', 'RX', 'TX'] as const;
type Wire = (typeof WIRES)[number];
const PINS = { csn: 'CSn', gdo0: 'GDO0', gdo2: 'GDO2' } as const;

const codeOf = (wire: Wire): string => String.fromCharCode(65 + WIRES.indexOf(wire));

export function* sigrokPieces(trace: Trace): Generator<string, void> {
  const { from, to, dropped } = trace.summary;
  const lines = [
    '$version RF04 Studio $end',
    `$comment An emulated radio. SCLK is drawn in, at 5 MHz.${dropped ? ` ${droppedNote(dropped)}` : ''} $end`,
    `$timescale ${TICK_NS} ns $end`,
    '$scope module radio $end',
    ...WIRES.map((wire) => `$var wire 1 ${codeOf(wire)} ${wire} $end`),
    '$upscope $end',
    '$enddefinitions $end',
    '#0',
  ];
  const levels = new Map<Wire, number>();
  let [now, written] = [0, 0];
  const tickAt = (time: number): number => Math.round((time - from) / TICK_NS);
  const set = (wire: Wire, level: number): void => {
    if (levels.get(wire) === level) return;
    if (now > written) lines.push(`#${(written = now)}`);
    levels.set(wire, level);
    lines.push(`${level}${codeOf(wire)}`);
  };
  for (const wire of WIRES) set(wire, Number(wire === 'CSn'));

  const batches = trace.events.replayInBatches((time, signal, value) => {
    // Events that fall within one tick are spread out, so that none hides another.
    now = Math.max(now + 1, tickAt(time) - (signal === 'spi' ? TICKS_A_BYTE : 0));
    if (signal === 'spi') {
      for (let bit = 7; bit >= 0; bit--) {
        set('SI', (siOf(value) >> bit) & 1);
        set('SO', (soOf(value) >> bit) & 1);
        now++;
        set('SCLK', 1);
        now++;
        set('SCLK', 0);
      }
    } else if (signal === 'state') {
      set('RX', Number(value === MARC.RX));
      set('TX', Number(value === MARC.TX));
    } else if (signal !== 'txFifo' && signal !== 'rxFifo') set(PINS[signal], Number(value === 1));
  });
  while (!batches.next().done) yield joinLines(lines.splice(0));
  yield joinLines([...lines, `#${Math.max(now + 1, tickAt(to))}`]);
}
