/** The distance that a path loss stands for, between antennas of 0 dBi with nothing in the way. */
const LIGHT_METRES_A_SECOND = 299_792_458;
const ANTENNA_METRES = 1.5;

export const DISTANCE_ASSUMPTIONS = `Antennas of 0 dBi, ${ANTENNA_METRES} m above flat ground, in line of sight. Walls and poor antennas cost tens of dB more.`;

/** By Friis's formula, and by the two-ray model once the ground's reflection has begun to cancel the direct ray. */
export function distancesFor(lossDb: number, frequencyHz: number): { freeSpace: number; overGround: number } {
  const freeSpace = (LIGHT_METRES_A_SECOND / frequencyHz / (4 * Math.PI)) * 10 ** (lossDb / 20);
  return { freeSpace, overGround: Math.min(freeSpace, ANTENNA_METRES * 10 ** (lossDb / 40)) };
}

function formatMetres(metres: number): string {
  const rounded = Number(metres.toPrecision(2));
  return rounded >= 1000 ? `${rounded / 1e3} km` : `${rounded} m`;
}

export function describeDistance(lossDb: number, frequencyHz: number): string {
  const { freeSpace, overGround } = distancesFor(lossDb, frequencyHz);
  // Neither formula holds within a wavelength.
  if (freeSpace < LIGHT_METRES_A_SECOND / frequencyHz) return 'less than a wavelength, or a cable';
  const [free, ground] = [freeSpace, overGround].map(formatMetres);
  return free === ground
    ? `${free} in free space or over ground`
    : `${free} in free space, ${ground} over ground`;
}
