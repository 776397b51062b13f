const POLL_MS = 300;

/**
 * Calls `onChange` for each new version of a file, once it has stopped changing: a linker may still be writing it, or may have
 * removed it for the moment. `read` gives null while the file is not there.
 */
export async function watchText(
  read: () => Promise<string | null>,
  loaded: string | null,
  onChange: (text: string) => Promise<void>,
  signal: AbortSignal,
  pause: (ms: number) => Promise<void>,
): Promise<void> {
  for (let previous = loaded; !signal.aborted; await pause(POLL_MS)) {
    const text = await read();
    if (text && text === previous && text !== loaded && !signal.aborted) await onChange((loaded = text));
    previous = text;
  }
}
