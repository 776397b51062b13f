import { JobError } from '../../core/errors';
import type { Link } from './link';
import { REPORT_ENDPOINT, REQUEST } from './protocol';
import { JOB_KINDS, type JobKind, type JobStatus, type ReportedPacket, ReportParser } from './reports';

export interface JobRequest {
  kind: Exclude<JobKind, 'none'>;
  /** The payload's length; for a receiver of variable packets, the longest. */
  length: number;
  /** 0 sends without end. */
  count?: number;
  intervalMs?: number;
  rssiOffsetDb?: number;
}

const JOB_PATTERN = 0x01;
const JOB_BYTES = 12;
const READ_BYTES = 4096;
const POLL_MS = 2;
const PATIENCE_MS = 2000;
/** USB clock recovery holds the board's oscillator to the host's within this. */
const MAX_DRIFT = 0.0025;

/** The studio firmware's packet engine, and the stream in which it reports. */
export class Jobs {
  /** The latest that the board has said. It says it at least ten times a second. */
  status!: JobStatus;
  /** When that was, in seconds on the host's clock. */
  statusTime = 0;
  /** From the board's clock to the host's, in seconds. */
  private clockOffset = Infinity;

  constructor(
    private readonly link: Link,
    private readonly onPacket: (packet: ReportedPacket) => void,
  ) {}

  async open(): Promise<void> {
    await this.link.write(REQUEST.reports, undefined, 1);
    // The reader only ends when the link breaks, and whoever uses the link next is told why.
    this.readReports().catch(() => {});
    await this.until(() => this.status !== undefined);
  }

  /** Resolves once `status` is about the new job. */
  async start({ kind, length, count = 0, intervalMs = 0, rssiOffsetDb = 0 }: JobRequest): Promise<void> {
    // 0 belongs to the stand-alone tester.
    const id = (this.status.id % 255) + 1;
    const job = new Uint8Array(JOB_BYTES);
    const view = new DataView(job.buffer);
    job.set([JOB_KINDS.indexOf(kind), id, JOB_PATTERN, rssiOffsetDb]);
    view.setUint32(4, count, true);
    view.setUint16(8, length, true);
    view.setUint16(10, intervalMs, true);
    await this.link.write(REQUEST.startJob, job);
    await this.until(() => this.status.id === id);
  }

  /** Resolves once `status` has the final counts. */
  async stop(): Promise<void> {
    await this.link.write(REQUEST.stopJob);
    await this.until(() => this.status.kind === 'none');
  }

  private async readReports(): Promise<void> {
    const parser = new ReportParser();
    for (;;) {
      for (const report of parser.push(await this.link.readBulk(REPORT_ENDPOINT, READ_BYTES))) {
        if ('status' in report) this.takeStatus(report.status);
        else this.onPacket({ ...report.packet, seconds: report.packet.seconds + this.clockOffset });
      }
    }
  }

  /** The report that was quickest to arrive says best how the two clocks stand. */
  private takeStatus(status: JobStatus): void {
    const drift = MAX_DRIFT * (status.seconds - (this.status?.seconds ?? 0));
    this.clockOffset = Math.min(
      this.clockOffset + drift,
      this.link.port.clock.nowMs() / 1e3 - status.seconds,
    );
    this.status = status;
    this.statusTime = status.seconds + this.clockOffset;
  }

  private async until(condition: () => boolean): Promise<void> {
    const { clock, id } = this.link.port;
    const deadline = clock.nowMs() + PATIENCE_MS;
    while (!condition()) {
      if (this.link.broken) throw this.link.broken;
      if (clock.nowMs() > deadline)
        throw new JobError(`Board ${id} stopped reporting.`, 'Reset it and try again.');
      await clock.sleep(POLL_MS);
    }
  }
}
