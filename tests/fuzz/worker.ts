/** Tries the inputs that fuzz.ts sends, in a process of its own: a hang or a full heap ends only that. */
import { accepts } from './target';
import { TARGETS } from './targets';

export type Verdict = { accepted: boolean; ms: number; peakMb: number } | { problem: string };

const target = TARGETS[process.argv[2]];

function judge(input: Buffer): Verdict {
  try {
    const start = process.cpuUsage();
    const accepted = accepts(target, input);
    return {
      accepted,
      ms: process.cpuUsage(start).user / 1e3,
      peakMb: process.resourceUsage().maxRSS / 1024,
    };
  } catch (error) {
    return { problem: String((error as Error).stack ?? error).slice(0, 1000) };
  }
}

process.on('message', (input: Buffer) => process.send!(judge(input)));
process.send!('ready');
