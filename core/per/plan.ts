import { hex } from '../format';
import { type RadioConfig, setFields } from '../radio/config';
import { LENGTH_CONFIG, PKT_FORMAT } from '../radio/field-choices';
import { type FieldName, FIELDS, getField } from '../radio/registers';

export const MAX_PACKET_LENGTH = 255;
export const MAX_PACKETS = 2 ** 32 - 1;

/** A field that a test sets for as long as it runs. */
export interface Override {
  field: FieldName;
  from: number;
  to: number;
  reason: string;
}

export interface TestPlan {
  config: RadioConfig;
  overrides: Override[];
}

/** The user's settings, with no more changed than the studio firmware needs to send and count packets. */
export function planPacketTest(config: RadioConfig, length: number): TestPlan {
  const field = (name: FieldName): number => getField(config.registers, name);
  const variable = field('LENGTH_CONFIG') === LENGTH_CONFIG.variable && !field('FEC_EN');
  const needs: [reason: string, values: Partial<Record<FieldName, number>>][] = [
    ['the firmware follows packets on GDO0', { GDO0_CFG: 0x06, GDO0_INV: 0, TEMP_SENSOR_ENABLE: 0 }],
    ['packets go through the FIFOs', { PKT_FORMAT: PKT_FORMAT.fifo }],
    [
      'test packets have a known length',
      { LENGTH_CONFIG: variable ? LENGTH_CONFIG.variable : LENGTH_CONFIG.fixed, PACKET_LENGTH: length },
    ],
    ['packets are found by their sync word', { SYNC_MODE: field('SYNC_MODE') & 3 ? field('SYNC_MODE') : 3 }],
    ['every packet is judged by its CRC', { CRC_EN: 1, APPEND_STATUS: 1, CRC_AUTOFLUSH: 0, ADR_CHK: 0 }],
    ['the receiver listens throughout', { RXOFF_MODE: 3, RX_TIME: 7, RX_TIME_RSSI: 0 }],
    ['the sender rests between packets', { TXOFF_MODE: 0 }],
  ];
  const planned = needs.reduce((next, [, values]) => setFields(next, values), config);
  const overrides = needs.flatMap(([reason, values]) =>
    (Object.keys(values) as FieldName[])
      .map((name) => ({ field: name, from: field(name), to: getField(planned.registers, name), reason }))
      .filter(({ from, to }) => from !== to),
  );
  return { config: planned, overrides };
}

export function describeOverride({ field, from, to, reason }: Override): string {
  return `${FIELDS[field].register}.${field} ${hex(from)} → ${hex(to)}: ${reason}`;
}
