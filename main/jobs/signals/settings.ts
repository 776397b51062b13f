/** Settings that receive a signal. Packet settings are only given if an emulated board has received it with them. */
import { clamp } from '../../../core/common/numbers';
import { type ChipName, usualChipAt } from '../../../core/radio/chips';
import type { RadioConfig } from '../../../core/radio/config';
import { RAW_FIELDS } from '../../../core/radio/field-choices';
import { type Analysis, analyse, tally } from '../../../core/signals/analysis';
import { findPacketFormat, type PacketFormat } from '../../../core/signals/packets';
import { configFor, type Playable, playable } from '../../../core/signals/playing';
import { type RawSignal, trim } from '../../../core/signals/raw-signal';
import { hex, hexBytes } from '../../../core/units/format';
import { Emulation } from '../../emulation/emulation';
import { playOnAir } from '../../emulation/signal-source';
import { requireSuccess } from '../job';
import { alongside } from '../partner';
import { receivePackets } from '../receive';

export interface SignalSettings {
  config: RadioConfig;
  notes: string[];
}

const USUAL_HZ = 433.92e6;
const FRAMES_TRIED = 4;
/** After the frame, for the zeros that it may end on. */
const TAIL_BITS = 64;

function receives(config: RadioConfig, signal: Playable, payload: number[]): Promise<boolean> {
  const emulation = new Emulation();
  const { driver } = emulation.add({ name: 'A', chip: config.chip });
  let heard = false;
  driver.onPacket = (packet) =>
    (heard ||= packet.crcOk !== false && packet.payload === hexBytes(payload, ''));
  return emulation.during(async () => {
    const play = async (): Promise<{ result: void }> => ({
      result: await playOnAir(emulation.world, signal),
    });
    const { failure } = await alongside(
      driver,
      'receive',
      (stop) => receivePackets(driver, { config }, { signal: stop }),
      play,
    );
    return requireSuccess({ result: heard, failure });
  });
}

function packetNotes({ sync, payload, checked }: PacketFormat): string[] {
  return [
    `An emulated board received the signal with these settings: sync word ${hex(sync, 4)}, payload ${hexBytes(payload)}.`,
    checked
      ? "Its CRC is the radio's own, and is right."
      : 'It has no CRC that the radio knows, so where the sync word begins and where the packet ends are guesses, and any checksum is in the payload.',
  ];
}

function rawSettings(
  signal: Playable,
  { widthsUs }: Analysis,
  chip: ChipName,
  reason: string,
): SignalSettings {
  const rateBaud = clamp(1e6 / Math.min(...widthsUs.high, ...widthsUs.low), 2400, 100e3);
  const fields = {
    ...RAW_FIELDS,
    GDO2_CFG: RAW_FIELDS.GDO0_CFG,
    ...(signal.modulation === 'ASK/OOK' && { MAGN_TARGET: 7 }),
  };
  return {
    config: configFor(signal, chip, { rateBaud, fields }),
    notes: [
      `${reason}, so these are raw settings: the pulses appear on GDO0 and GDO2, with noise between signals.`,
    ],
  };
}

export async function settingsFor(
  given: RawSignal,
  chosenChip?: ChipName,
  frequencyHz?: number,
): Promise<SignalSettings> {
  const hz = frequencyHz ?? given.frequencyHz ?? USUAL_HZ;
  const signal: Playable = { ...given, frequencyHz: hz, modulation: given.modulation ?? 'ASK/OOK' };
  const chip = chosenChip ?? usualChipAt(hz);
  const assumed = [
    ...((frequencyHz ?? given.frequencyHz) === null
      ? ['The signal has no frequency, so 433.92 MHz was assumed.']
      : []),
    ...(given.modulation === null ? ['The signal has no modulation, so OOK was assumed.'] : []),
  ];
  const analysis = analyse(signal);
  const { bitUs, frames } = analysis;
  let reason = 'No preamble and sync word were found';
  for (const [bits] of bitUs && bitUs >= 4 && bitUs <= 1600 ? tally(frames).slice(0, FRAMES_TRIED) : []) {
    const format = findPacketFormat(bits);
    if (!format) continue;
    const { startUs, endUs } = frames.find((each) => each.bits === bits)!;
    const frame = trim(signal, startUs, endUs);
    frame.lengthsUs.push(Math.ceil(TAIL_BITS * bitUs!));
    const config = configFor(signal, chip, { rateBaud: 1e6 / bitUs!, fields: format.fields });
    if (await receives(config, playable(frame), format.payload))
      return { config, notes: [...assumed, ...packetNotes(format)] };
    reason = 'It has a preamble, but an emulated board did not receive it as a packet';
  }
  const { config, notes } = rawSettings(signal, analysis, chip, reason);
  return { config, notes: [...assumed, ...notes] };
}
