import { useMutation, useQuery } from '@tanstack/react-query';
import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { LOG_FORMATS, type LogFormat, type LogState } from '../../core/api/state';
import { trimmed } from '../../core/format';
import { RECORDING_EXTENSION } from '../../core/log/recording-format';
import { call } from '../api/bridge';
import { openRecordingFile } from '../app/files';
import { IconButton } from '../ui/buttons';
import { Select } from '../ui/fields';
import { askForFile, saveFile } from '../ui/file-dialogs';
import { ErrorNotice } from '../ui/notice';

/** No recording can have this name. */
const FROM_FILE = '/';
const FORMAT_NAMES: Record<LogFormat, string> = { csv: 'CSV', pcapng: 'pcapng', rf04log: 'Recording' };

/** Each piece becomes a blob at once, which the browser may keep on disk. */
async function exportLog(format: LogFormat): Promise<void> {
  const pieces: Blob[] = [];
  for (let done = false; !done;) {
    const piece = await call('exportLog', { format: pieces.length ? null : format });
    pieces.push(new Blob([Uint8Array.from(atob(piece.base64), (character) => character.charCodeAt(0))]));
    done = piece.done;
  }
  saveFile(`packets.${format}`, new Blob(pieces));
}

export function Recordings({ log: { reopened, generation, count } }: { log: LogState }): ReactNode {
  const list = useQuery({
    queryKey: ['recordings', generation],
    queryFn: () => call('getRecordings', {}),
    gcTime: 0,
  });
  const action = useMutation({ mutationFn: (run: () => Promise<void>) => run() });
  const earlier = (list.data ?? []).map(
    ({ name, bytes }) =>
      [
        name,
        `${name.replace(RECORDING_EXTENSION, '')}, ${trimmed(Math.max(bytes / 1e6, 0.1), 1)} MB`,
      ] as const,
  );
  const open = (name: string): void =>
    name === FROM_FILE
      ? askForFile(RECORDING_EXTENSION, (file) => action.mutate(() => openRecordingFile(file)))
      : action.mutate(() => call('openRecording', { name: name || null }));
  const remove = (name: string): void => {
    if (confirm(`Delete the recording ${name}? That cannot be undone.`))
      action.mutate(() => call('deleteRecording', { name }));
  };
  return (
    <>
      <span onFocus={() => void list.refetch()}>
        <Select
          aria-label="Recording"
          value={reopened ?? ''}
          otherwise={reopened ?? ''}
          options={[['', 'Live'], [FROM_FILE, 'Open a file…'], ...earlier]}
          onChange={open}
        />
      </span>
      {reopened && (
        <IconButton label="Delete this recording" icon={Trash2} onClick={() => remove(reopened)} />
      )}
      <Select<LogFormat>
        aria-label="Export the log"
        value={null}
        otherwise={action.isPending ? 'Working…' : 'Export'}
        disabled={action.isPending || !count}
        options={LOG_FORMATS.map((format) => [format, FORMAT_NAMES[format]])}
        onChange={(format) => action.mutate(() => exportLog(format))}
      />
      <ErrorNotice error={action.error} />
    </>
  );
}
