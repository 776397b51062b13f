import { type AirConditions, CLEAR_AIR, type Interferer, lossBetween } from '../../core/emulation/air';
import type { Path } from '../../core/reception/link';
import { type Signal, unmodulated } from '../../core/reception/signal';
import { type Clock, MS, US } from '../clock';
import { type Emission, Transmission } from './transmission';

/**
 * Receivers hear everything this much later, about the delay of a real demodulator at high rates.
 * It lets each board run that far on its own without missing anything that another does.
 */
export const AIR_DELAY = 50 * US;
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
  crystalHz(): number;
}

/** A radio's place in the air. */
export interface Antenna {
  transmit(emission: Emission): Transmission;
  finish(transmission: Transmission): void;
  arrivals(): Arrival[];
  noiseDb(): number;
}

function noiseOf({ frequencyHz, powerDbm, bandwidthHz }: Interferer): Signal {
  return unmodulated(frequencyHz, powerDbm, bandwidthHz);
}

/** Boards take turns to run, so the order of their calls depends on where slices fall. A receiver must not see that. */
function byStart(a: Transmission, b: Transmission): number {
  return a.start - b.start || (a.sender < b.sender ? -1 : Number(a.sender > b.sender));
}

export class Air {
  conditions = CLEAR_AIR;
  /** Told when other radios will hear that a transmission has begun or ended. */
  onArrival: (time: number) => void = () => {};
  /** The conditions, with the losses that jobs have borrowed. */
  private inForce = CLEAR_AIR;
  private readonly borrowed = new Set<AirConditions['links'][number]>();
  private readonly added = new Set<Signal>();
  private interference: Arrival[] = [];
  /** For each station whose carrier is off, what becomes of its emissions. */
  private readonly detuned = new Map<string, { offsetHz: number; emissions: WeakMap<Emission, Emission> }>();
  private transmissions: Transmission[] = [];
  private readonly stations = new Map<string, Station>();

  change(changes: Partial<AirConditions>): void {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    const { interferer } = (this.conditions = { ...this.conditions, ...Object.fromEntries(given) });
    this.inForce = { ...this.conditions, links: [...this.conditions.links, ...this.borrowed] };
    this.interference = [...(interferer ? [noiseOf(interferer)] : []), ...this.added].map((signal) => ({
      transmission: new Transmission('', { ...signal, symbolTime: Infinity }, 0),
      dbm: signal.powerDbm,
    }));
    for (const station of this.stations.values()) station.onChange();
  }

  /** An unbroken signal, whose `powerDbm` is its level at every station. */
  addInterferer(signal: Signal): void {
    this.added.add(signal);
    this.change({});
  }

  /** The same, for as long as `work` runs. */
  async withInterferer<T>(signal: Signal, work: () => Promise<T>): Promise<T> {
    this.addInterferer(signal);
    try {
      return await work();
    } finally {
      this.added.delete(signal);
      this.change({});
    }
  }

  /** Moves the carrier of all that a station sends, and nothing else. */
  detune(name: string, offsetHz: number): void {
    this.detuned.set(name, { offsetHz, emissions: new WeakMap() });
  }

  /** Undefined unless both are stations. */
  pathBetween(sender: string, receiver: string): Path | undefined {
    const [from, to] = [this.stations.get(sender), this.stations.get(receiver)];
    return (
      from &&
      to && {
        crystalsHz: [from.crystalHz(), to.crystalHz()],
        pathLossDb: lossBetween(this.inForce, sender, receiver),
        noiseDb: this.conditions.noiseDb,
        offsetHz: this.detuned.get(sender)?.offsetHz ?? 0,
        interferers: this.interference.map(({ transmission }) => transmission.emission),
      }
    );
  }

  /** Gives a pair that loss while `work` runs. It never shows in `conditions`, which are the user's, and are stored. */
  async withLoss<T>(between: [string, string], pathLossDb: number, work: () => Promise<T>): Promise<T> {
    const link = { between, pathLossDb };
    this.borrowed.add(link);
    this.change({});
    try {
      return await work();
    } finally {
      this.borrowed.delete(link);
      this.change({});
    }
  }

  /** `onChange` is called, in that station's own time, whenever its arrivals change. */
  join(name: string, clock: Clock, onChange: () => void, crystalHz: () => number): Antenna {
    this.stations.set(name, { clock, onChange, crystalHz });
    return {
      transmit: (emission) => {
        const transmission = new Transmission(name, this.asSentBy(name, emission), clock.now);
        this.transmissions = [
          ...this.transmissions.filter(({ end }) => end + KEEP > clock.now),
          transmission,
        ].sort(byStart);
        this.announce(name, clock.now);
        return transmission;
      },
      finish: (transmission) => {
        transmission.end = clock.now;
        this.announce(name, clock.now);
      },
      arrivals: () => this.arrivalsAt(name, clock.now),
      noiseDb: () => this.conditions.noiseDb,
    };
  }

  leave(name: string): void {
    this.stations.delete(name);
    this.change({ links: this.conditions.links.filter(({ between }) => !between.includes(name)) });
  }

  private asSentBy(name: string, emission: Emission): Emission {
    const { offsetHz = 0, emissions } = this.detuned.get(name) ?? {};
    if (emissions && !emissions.has(emission))
      emissions.set(emission, { ...emission, carrierHz: emission.carrierHz + offsetHz });
    return emissions?.get(emission) ?? emission;
  }

  private arrivalsAt(name: string, now: number): Arrival[] {
    const arrivals = [...this.interference];
    for (const transmission of this.transmissions) {
      const { sender, start, end, emission } = transmission;
      if (sender === name || now < start + AIR_DELAY || now >= end + AIR_DELAY) continue;
      arrivals.push({ transmission, dbm: emission.powerDbm - lossBetween(this.inForce, name, sender) });
    }
    return arrivals;
  }

  private announce(sender: string, time: number): void {
    this.onArrival(time + AIR_DELAY);
    for (const [name, { clock, onChange }] of this.stations) {
      if (name !== sender) clock.alarm(onChange).at(time + AIR_DELAY);
    }
  }
}
