export const US = 1e3;
export const MS = 1e6;
export const SECOND = 1e9;

/** A reusable appointment. Booking it again moves it. */
export class Alarm {
  time = Infinity;
  later: Alarm | null = null;

  constructor(
    private readonly clock: Clock,
    readonly ring: () => void,
  ) {}

  get booked(): boolean {
    return this.time !== Infinity;
  }

  at(time: number): void {
    this.clock.book(this, time);
  }

  after(delay: number): void {
    this.clock.book(this, this.clock.now + delay);
  }

  cancel(): void {
    this.clock.book(this, Infinity);
  }
}

/** Nanoseconds and a queue of alarms. Nothing in the emulator is ticked: it books the moment it next matters. */
export class Clock {
  now = 0;
  /** Tells whatever is running ahead that it has to stop sooner. */
  onSooner: (time: number) => void = () => {};
  private first: Alarm | null = null;

  get nextTime(): number {
    return this.first ? this.first.time : Infinity;
  }

  alarm(ring: () => void): Alarm {
    return new Alarm(this, ring);
  }

  book(alarm: Alarm, time: number): void {
    if (alarm.booked) this.unlink(alarm);
    alarm.time = Math.max(time, this.now);
    if (!alarm.booked) return;
    if (!this.first || alarm.time < this.first.time) {
      alarm.later = this.first;
      this.first = alarm;
      this.onSooner(alarm.time);
      return;
    }
    let before = this.first;
    while (before.later && before.later.time <= alarm.time) before = before.later;
    alarm.later = before.later;
    before.later = alarm;
  }

  ringNext(): void {
    const alarm = this.first!;
    this.first = alarm.later;
    this.now = alarm.time;
    alarm.time = Infinity;
    alarm.ring();
  }

  /** Rings everything due before `end`. */
  runUntil(end: number): void {
    while (this.nextTime < end) this.ringNext();
    this.now = end;
  }

  private unlink(alarm: Alarm): void {
    if (this.first === alarm) {
      this.first = alarm.later;
      return;
    }
    let before = this.first!;
    while (before.later !== alarm) before = before.later!;
    before.later = alarm.later;
  }
}

/** Runs a generator that yields how long to wait, so that a timed sequence reads from top to bottom. */
export class Sequencer {
  private steps: Iterator<number> | null = null;
  private readonly alarm: Alarm;

  constructor(clock: Clock) {
    this.alarm = clock.alarm(() => this.step());
  }

  get running(): boolean {
    return this.steps !== null;
  }

  start(steps: Iterator<number>): void {
    this.stop();
    this.steps = steps;
    this.step();
  }

  stop(): void {
    this.steps = null;
    this.alarm.cancel();
  }

  private step(): void {
    const steps = this.steps!;
    const step = steps.next();
    if (this.steps !== steps) return;
    if (step.done) this.steps = null;
    else this.alarm.after(step.value);
  }
}
