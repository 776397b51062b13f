import { useMutation, useQuery } from '@tanstack/react-query';
import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { LOG_FORMATS, type LogFormat, type LogState } from '../../core/api/state';
import { RECORDING_EXTENSION } from '../../core/log/recording-format';
import { formatMegabytes } from '../../core/units/format';
import { call } from '../api/bridge';
import { openRecordingFile } from '../app/files';
import { IconButton } from '../ui/buttons';
import { askForFile } from '../ui/file-dialogs';
import { useWhileTrue } from '../ui/fresh';
import { MenuButton } from '../ui/menu';
import { ErrorNotice } from '../ui/notice';
import { ask } from '../ui/question';
import { saveFile } from '../ui/save-file';
import { RecordingsDialog, recordingTitle } from './recordings-dialog';

const FORMAT_NAMES: Record<LogFormat, string> = { csv: 'CSV', pcapng: 'pcapng', rf04log: 'Recording' };

async function* logPieces(format: LogFormat): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let first = true, done = false; !done; first = false) {
    const piece = await call('exportLog', { format: first ? format : null });
    yield Uint8Array.from(atob(piece.base64), (character) => character.charCodeAt(0));
    done = piece.done;
  }
}

function exportLog(format: LogFormat): Promise<void> {
  return saveFile(`packets.${format}`, logPieces(format));
}

export function Recordings({ log }: { log: LogState }): ReactNode {
  const { reopened, generation, count, space } = log;
  const [managing, setManaging] = useState(false);
  const list = useQuery({
    queryKey: ['recordings', generation],
    queryFn: () => call('getRecordings', {}),
    gcTime: 0,
  });
  const action = useMutation({ mutationFn: (run: () => Promise<void>) => run() });
  const error = useWhileTrue(action.error, [generation]);
  const open = (name: string | null) => (): void => action.mutate(() => call('openRecording', { name }));
  const recordings = [
    { label: 'Live', onSelect: open(null) },
    {
      label: 'Open a file…',
      onSelect: () => askForFile(RECORDING_EXTENSION, (file) => action.mutate(() => openRecordingFile(file))),
    },
    ...(list.data ?? []).map(({ name, bytes }) => ({
      label: `${recordingTitle(name)}, ${formatMegabytes(bytes)}`,
      onSelect: open(name),
    })),
  ];
  const remove = (name: string): void =>
    ask({
      title: `Delete the recording ${recordingTitle(name)}?`,
      text: 'That cannot be undone.',
      verb: 'Delete',
      onAgreed: () => action.mutate(() => call('deleteRecording', { name })),
    });
  const shown = reopened ? recordingTitle(reopened) : 'Live';
  return (
    <>
      <MenuButton
        label={`Recording: ${shown}`}
        text={shown}
        items={recordings}
        onOpen={() => void list.refetch()}
      />
      {reopened && (
        <IconButton label="Delete this recording" icon={Trash2} onClick={() => remove(reopened)} />
      )}
      <MenuButton
        label="Export the log"
        text={action.isPending ? 'Working…' : 'Export'}
        disabled={action.isPending || !count}
        items={LOG_FORMATS.map((format) => ({
          label: FORMAT_NAMES[format],
          onSelect: () => action.mutate(() => exportLog(format)),
        }))}
      />
      <button
        className="quiet"
        title="Keep recordings, or change their limit"
        onClick={() => setManaging(true)}
      >
        {formatMegabytes(space.usedBytes)} on disk
      </button>
      {managing && <RecordingsDialog log={log} onClose={() => setManaging(false)} />}
      <ErrorNotice error={error} />
    </>
  );
}
