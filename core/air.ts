/** A transmitter that is always on, as strong at every board. */
export interface Interferer {
  frequencyHz: number;
  bandwidthHz: number;
  powerDbm: number;
}

/** The conditions between emulated boards. */
export interface AirConditions {
  pathLossDb: number;
  /** Pairs with a loss of their own, the same in both directions. */
  links: { between: [string, string]; pathLossDb: number }[];
  /** How far the noise floor is raised. Sensitivity gets worse by as much. */
  noiseDb: number;
  interferer: Interferer | null;
}

export const CLEAR_AIR: AirConditions = { pathLossDb: 60, links: [], noiseDb: 0, interferer: null };
export const INTERFERER_BANDWIDTH_HZ = 100e3;

export function lossBetween({ links, pathLossDb }: AirConditions, a: string, b: string): number {
  return (
    links.findLast(({ between }) => between.includes(a) && between.includes(b))?.pathLossDb ?? pathLossDb
  );
}

/** How an emulated radio departs from the ideal. */
export interface RadioFlaws {
  crystalErrorPpm: number;
  errata: boolean;
}

export const FLAWLESS: RadioFlaws = { crystalErrorPpm: 0, errata: false };
