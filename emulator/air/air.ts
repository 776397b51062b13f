import { type Clock, MS, US } from '../clock';
import { type Emission, Transmission } from './transmission';

/**
 * Receivers hear everything this much later, about the delay of a real demodulator at high rates.
 * It lets each board run that far on its own without missing anything that another does.
 */
export const AIR_DELAY = 50 * US;
export const DEFAULT_PATH_LOSS_DB = 60;
/** How long a finished transmission is kept for receivers that have not caught up. */
const KEEP = MS;

/** A transmission as it arrives at one antenna. */
export interface Arrival {
  transmission: Transmission;
  dbm: number;
}

interface Station {
  clock: Clock;
  onChange(): void;
}

/** A radio's place in the air. */
export interface Antenna {
  transmit(emission: Emission): Transmission;
  finish(transmission: Transmission): void;
  arrivals(): Arrival[];
}

export class Air {
  private defaultLossDb = DEFAULT_PATH_LOSS_DB;
  private transmissions: Transmission[] = [];
  private readonly stations = new Map<string, Station>();

  get pathLossDb(): number {
    return this.defaultLossDb;
  }

  setPathLoss(db: number): void {
    this.defaultLossDb = db;
    for (const station of this.stations.values()) station.onChange();
  }

  /** `onChange` is called, in that station's own time, whenever its arrivals change. */
  join(name: string, clock: Clock, onChange: () => void): Antenna {
    this.stations.set(name, { clock, onChange });
    return {
      transmit: (emission) => {
        const transmission = new Transmission(name, emission, clock.now);
        this.transmissions = [
          ...this.transmissions.filter(({ end }) => end + KEEP > clock.now),
          transmission,
        ];
        this.announce(name, clock.now);
        return transmission;
      },
      finish: (transmission) => {
        transmission.end = clock.now;
        this.announce(name, clock.now);
      },
      arrivals: () =>
        this.transmissions
          .filter(
            ({ sender, start, end }) =>
              sender !== name && start + AIR_DELAY <= clock.now && clock.now < end + AIR_DELAY,
          )
          .map((transmission) => ({
            transmission,
            dbm: transmission.emission.powerDbm - this.defaultLossDb,
          })),
    };
  }

  leave(name: string): void {
    this.stations.delete(name);
  }

  private announce(sender: string, time: number): void {
    for (const [name, { clock, onChange }] of this.stations) {
      if (name !== sender) clock.alarm(onChange).at(time + AIR_DELAY);
    }
  }
}
