import { Circle, MoveHorizontal, Square, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { TRACE_FORMATS, type TraceFormat } from '../../core/trace/formats';
import { queryClient, useCall } from '../api/queries';
import { useSelectedBoard } from '../boards/selection';
import { IconButton } from '../ui/buttons';
import { MenuButton } from '../ui/menu';
import { saveFile, showSaveFailure } from '../ui/save-file';
import { move, START } from './place';
import { useTrace } from './queries';
import { ZOOM_STEP, zoomed } from './viewport';

const FORMAT_NAMES: Record<TraceFormat, string> = {
  'sigrok.vcd': 'For PulseView (VCD)',
  vcd: 'For GTKWave (VCD)',
  txt: 'Listing (text)',
};

const ZOOMS = [
  { name: 'Zoom in', key: '+', Icon: ZoomIn, factor: ZOOM_STEP },
  { name: 'Zoom out', key: '-', Icon: ZoomOut, factor: 1 / ZOOM_STEP },
  { name: 'Show the whole trace', key: '0', Icon: MoveHorizontal, factor: 0 },
];

function Tools({ board }: { board: string }): ReactNode {
  const trace = useTrace(board);
  const record = useCall('recordTrace', (_, { on }) => {
    if (on) move(board, () => START);
    void queryClient.invalidateQueries({ queryKey: ['trace', board] });
  });
  const save = useCall('exportTrace', (text, { format }) => void saveFile(`trace-${board}.${format}`, text));
  const recording = trace?.recording ?? false;
  const zoom = (factor: number): void =>
    move(board, ({ viewport, cursor }) => ({ viewport: zoomed(viewport, trace!, factor, cursor) }));
  return (
    <>
      <button
        className="quiet"
        aria-label={recording ? 'Stop recording' : 'Record'}
        title={recording ? undefined : `Start a new trace of board ${board}`}
        onClick={() => record.mutate({ board, on: !recording })}
      >
        {recording ? <Square className="recording" aria-hidden /> : <Circle aria-hidden />}
        {recording ? 'Stop' : 'Record'}
      </button>
      {ZOOMS.map(({ name, key, Icon, factor }) => (
        <IconButton
          key={name}
          label={name}
          icon={Icon}
          title={`${name} (${key})`}
          disabled={!trace}
          onClick={() => zoom(factor)}
        />
      ))}
      <MenuButton
        label="Export the trace"
        text={save.isPending ? 'Working…' : 'Export'}
        disabled={!trace || save.isPending}
        items={TRACE_FORMATS.map((format) => ({
          label: FORMAT_NAMES[format],
          onSelect: () => save.mutate({ board, format }, { onError: showSaveFailure }),
        }))}
      />
    </>
  );
}

export function TraceTools(): ReactNode {
  const board = useSelectedBoard();
  return board?.builtIn ? <Tools key={board.id} board={board.id} /> : null;
}
