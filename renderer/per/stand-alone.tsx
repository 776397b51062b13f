import { type ReactNode } from 'react';
import type { TesterState } from '../../core/api/state';
import { explainHearing } from '../../core/per/stand-alone';
import { formatCount } from '../../core/units/format';
import { useBoards } from '../api/queries';
import { Notice } from '../ui/notice';

function progressOf({ role, phase, sent, packets, hearing }: TesterState): string | null {
  if (hearing) {
    const { heard, remedy } = explainHearing(hearing);
    return `waits as slave for a master. It hears ${heard}. ${remedy}`;
  }
  if (phase === 'waiting')
    return role === 'slave' ? 'waits as slave for a master.' : 'is calling for a slave.';
  if (phase === 'sent')
    return `has sent ${formatCount(sent)} packets, and has not heard the result. The slave's display has it.`;
  return role === 'master' && phase === 'running'
    ? `has sent ${formatCount(sent)} of ${formatCount(packets)} packets as master.`
    : null;
}

/** What the boards' own testers are doing, however they were started. */
export function TesterProgress(): ReactNode {
  return useBoards().map(({ id, tester }) => {
    const progress = tester && progressOf(tester);
    return (
      progress && (
        <Notice key={id} level="info">
          Board {id} {progress}
        </Notice>
      )
    );
  });
}

export function StandAloneHelp(): ReactNode {
  return (
    <details className="muted">
      <summary>Testing without a PC</summary>
      <p>
        The boards can run the test by themselves. Press S1 on one, choose the band and the role Slave with
        the joystick, and start it with S1. Then start the other as Master. Left and right change a value, S1
        or down goes on, and pushing the joystick leaves.
      </p>
    </details>
  );
}
