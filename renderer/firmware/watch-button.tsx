import { Eye, EyeOff } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { ImageSource } from '../../core/api/contract';
import { watchText } from '../../core/firmware/watch';
import { noteOpened, textOfFile } from '../ui/file-dialogs';
import { chooseImage } from './choice';

/** Only a handle can read a file again after it has changed. Firefox and Safari have none. */
const picker = window as { showOpenFilePicker?(): Promise<FileSystemFileHandle[]> };

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Loads a file now, and after each change. `load` reports its own failures. */
export function WatchButton({ load }: { load(image: ImageSource): Promise<unknown> }): ReactNode {
  const [watching, setWatching] = useState<{ name: string; stop: AbortController } | null>(null);
  // The board and the settings may be changed while the watch goes on.
  const latest = useRef(load);
  useEffect(() => void (latest.current = load));
  const start = async (): Promise<void> => {
    const [handle] = await picker.showOpenFilePicker!().catch(() => []);
    if (!handle) return;
    void handle.getFile().then(
      (file) => noteOpened([file]),
      () => {},
    );
    const { name } = handle;
    const stop = new AbortController();
    setWatching({ name, stop });
    const read = (): Promise<string | null> =>
      handle
        .getFile()
        .then(textOfFile)
        .catch(() => null);
    const reload = async (text: string): Promise<void> => {
      const image = { name, text };
      chooseImage(image);
      await latest.current(image).catch(() => {});
    };
    await watchText(read, null, reload, stop.signal, pause);
    setWatching(null);
  };
  if (!picker.showOpenFilePicker) return null;
  if (!watching) {
    return (
      <button
        title="Loads it on the chosen board now, and again whenever it changes"
        onClick={() => void start()}
      >
        <Eye aria-hidden /> Watch a .hex file…
      </button>
    );
  }
  return (
    <button title={watching.name} onClick={() => watching.stop.abort()}>
      <EyeOff aria-hidden /> Stop watching
    </button>
  );
}
