import type { Terminal } from '@xterm/headless';
import type { Events } from '../../core/api/contract';
import { range } from '../../core/common/numbers';
import { onEvent } from '../api/bridge';
import { Store } from '../store';

// The headless terminal interprets control codes. Drawing it is left to React, since xterm's own renderer needs inline styles.
const terminals = new Map<string, Terminal>();

/** What each board's terminal shows. */
export const screens = new Store<Record<string, string | undefined>>({});

function textOf({ buffer: { active } }: Terminal): string {
  return range(active.length)
    .map((line) => active.getLine(line)!.translateToString(true))
    .join('\n')
    .trimEnd();
}

async function show({ board, bytes }: Events['serial']): Promise<void> {
  // Most sessions never need it, and it would slow the start.
  const { Terminal } = await import('./terminal');
  const terminal =
    terminals.get(board) ??
    new Terminal({ cols: 100, scrollback: 1000, convertEol: true, allowProposedApi: true });
  terminals.set(board, terminal);
  terminal.write(
    Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
    () => screens.patch({ [board]: textOf(terminal) }),
  );
}

onEvent('serial', (data) => void show(data));

export function clearScreen(board: string): void {
  terminals.get(board)?.reset();
  screens.patch({ [board]: '' });
}
