/** A packet as the radio model itself saw it, whatever firmware made of it. */
export interface PacketRecord {
  /** Without any length byte, and cut off at MAX_RECORDED. */
  payload: number[];
  /** Null for a packet that was sent. */
  reception: { crcOk: boolean | null; rssiDbm: number; lqi: number; offsetHz: number } | null;
}

export const MAX_RECORDED = 1024;
