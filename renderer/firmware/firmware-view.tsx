import './firmware.css';
import { useQuery } from '@tanstack/react-query';
import { Cpu, Download, FolderOpen } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { ImageSource, Input } from '../../core/api/contract';
import type { BoardState } from '../../core/api/state';
import { firmwareTitle } from '../../core/boards/board';
import { type ImageInfo, remedyFor } from '../../core/firmware/image';
import { formatCount, hex } from '../../core/units/format';
import { call } from '../api/bridge';
import { useCall } from '../api/queries';
import { pickFile } from '../app/files';
import { ArduinoFirmware } from '../arduino/arduino-firmware';
import { runOnArduino } from '../arduino/arduino-panel';
import { useSelectedBoard } from '../boards/selection';
import { unlessTesting } from '../boards/tester-guard';
import { withBanner } from '../files/import-request';
import { history } from '../settings/editor';
import { useStore } from '../store';
import { ActionButton } from '../ui/buttons';
import { CheckField } from '../ui/fields';
import { Section, Tabs, Workspace } from '../ui/layout';
import { ErrorNotice, Notice } from '../ui/notice';
import { Backups } from './backups';
import { useBoardFlash } from './board-flash';
import { chooseImage, imageChoice, STUDIO_IMAGE } from './choice';
import { settingsFor, SettingsNote, useKeptBits } from './image-settings';
import { cancelButton, Loaded, LoadingProgress } from './load-status';
import { MemoryMaps } from './memory-map';
import { TargetField } from './target-field';
import { WatchButton } from './watch-button';

function Verdict({ info }: { info: ImageInfo }): ReactNode {
  const { bytes, firstAddress, lastAddress, loadable, reason } = info;
  return (
    <>
      <p>
        {formatCount(bytes)} bytes
        {firstAddress !== null &&
          lastAddress !== null &&
          `, from ${hex(firstAddress, 4)} to ${hex(lastAddress, 4)}`}
      </p>
      <Notice level={loadable ? 'info' : 'error'}>
        {loadable ? reason : <strong>{reason}</strong>}{' '}
        {!loadable && (info.arduino ? 'Select an Arduino for it.' : remedyFor(info))}
      </Notice>
    </>
  );
}

function SmartRf04Firmware({ board }: { board: BoardState | undefined }): ReactNode {
  const { source, key } = useStore(imageChoice);
  const inspection = useQuery({
    queryKey: ['image', key],
    queryFn: () => call('inspectImage', { image: source }),
  });
  const load = useCall('loadFirmware');
  const kept = useKeptBits(source, key);
  const [patch, setPatch] = useState(true);
  const flash = useBoardFlash(board);
  const [page, setPage] = useState('Image');
  const request = (image: ImageSource): Input<'loadFirmware'> => ({
    board: board?.id ?? '',
    image,
    config: patch ? settingsFor(board, history.value.present.config) : undefined,
  });
  useEffect(() => imageChoice.subscribe(() => setPage('Image')), []);
  const info = inspection.data;
  const aboutThis = load.variables?.image === source && load.variables.board === board?.id;
  const loaded = aboutThis && load.data?.firmware?.id === board?.firmware?.id && load.data;
  const name = 'name' in source ? source.name : 'Studio firmware';

  const options = (
    <>
      <Section title="Image">
        <button onClick={() => pickFile('.hex,.ihx')}>
          <FolderOpen aria-hidden /> Choose a .hex file…
        </button>
        <WatchButton load={(image) => load.mutateAsync(request(image))} />
        <button onClick={() => chooseImage(STUDIO_IMAGE)}>Use the studio firmware</button>
        <p className="muted">
          You can also drop a file on the window. The studio firmware gives the app its access to the radio,
          and has the stand-alone PER tester.
        </p>
      </Section>
      <TargetField>
        {board?.firmware && `It has: ${firmwareTitle(board.firmware)}, ID ${hex(board.firmware.id, 4)}.`}
      </TargetField>
    </>
  );
  const actions = board?.load ? (
    cancelButton(board.id)
  ) : (
    <ActionButton
      className="primary"
      disabled={!board || board.task !== null || !info?.loadable}
      onClick={() => {
        setPage('Image');
        unlessTesting([board], () => load.mutate(request(source)));
      }}
    >
      <Download aria-hidden /> Load firmware
    </ActionButton>
  );
  const verified = board?.load?.verifiedPages ?? (loaded && info ? info.pages : []);
  const image = (
    <>
      <h3 className="image-name">{name}</h3>
      <ErrorNotice error={inspection.error} />
      {info && <Verdict info={info} />}
      {info?.arduino && 'name' in source && (
        <div className="row">
          <button
            onClick={() =>
              void withBanner(async () =>
                runOnArduino(await call('addBoard', { chip: 'CC1101', kind: 'arduino' }), source),
              )
            }
          >
            <Cpu aria-hidden /> Run it on a new emulated Arduino
          </button>
        </div>
      )}
      {kept && <CheckField label="Replace the image's radio settings" checked={patch} onChange={setPatch} />}
      {kept && patch && <SettingsNote kept={kept} board={board} />}
      {board?.load && <LoadingProgress load={board.load} asking={board.consent !== null} />}
      {loaded && <Loaded board={board!.id} result={loaded} />}
      <ErrorNotice error={aboutThis && load.error} />
      <MemoryMaps
        used={(!info?.arduino && info?.pages) || []}
        board={board && { id: board.id, verified, ...flash }}
      />
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      <div className="pages">
        <Tabs label="Firmware" names={['Image', 'Backups']} selected={page} onSelect={setPage} />
      </div>
      {page === 'Image' ? image : <Backups board={board} />}
    </Workspace>
  );
}

export function FirmwareView(): ReactNode {
  const board = useSelectedBoard();
  return board?.arduino ? (
    <ArduinoFirmware key={board.id} board={board} />
  ) : (
    <SmartRf04Firmware board={board} />
  );
}
