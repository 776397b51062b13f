import { type ReactNode, useState } from 'react';
import { decodeRf } from '../../core/radio/rf';
import { calibrationRows } from '../../core/report/text/signals';
import { RADIO_RULES } from '../../core/signals/playing';
import { parseQuantity, QUANTITIES } from '../../core/units/quantity';
import { send } from '../api/bridge';
import { useBoards, useCall } from '../api/queries';
import { boardOptions, useSelectedBoard } from '../boards/selection';
import { unlessTesting } from '../boards/tester-guard';
import { useEdit } from '../settings/editor';
import { ActionButton } from '../ui/buttons';
import { Dialog } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { useWhileTrue } from '../ui/fresh';
import { ErrorNotice, Notice } from '../ui/notice';

function CalibrateDialog({ onClose }: { onClose(): void }): ReactNode {
  const { config } = useEdit();
  const boards = useBoards();
  const [id, setId] = useState(useSelectedBoard()?.id);
  const [picked, setPicked] = useState<string | null>();
  const [referenceHz, setReferenceHz] = useState(Math.round(decodeRf(config).carrierFrequencyHz / 1e3) * 1e3);
  const calibrating = useCall('calibrate');
  const board = boards.find((each) => each.id === id);
  const others = boards.filter((each) => each !== board && each.emulated === board?.emulated);
  const reference =
    picked === null ? null : ((others.find((each) => each.id === picked) ?? others.at(0))?.id ?? null);
  const { variables: asked, isPending } = calibrating;
  const about = [id, reference, referenceHz];
  const [result, error] = [useWhileTrue(calibrating.data, about), useWhileTrue(calibrating.error, about)];
  const remember = (errorPpm: number | null): void => send('rememberCrystal', { board: id!, errorPpm });
  return (
    <Dialog
      title="Find the crystal's error"
      className="narrow"
      closeLabel="Close"
      onSubmit={(event) => event.preventDefault()}
      onClose={() => {
        if (isPending) send('cancelTask', { board: asked!.board });
        onClose();
      }}
      actions={
        <ActionButton
          className="primary"
          disabled={!board || isPending}
          onClick={() =>
            unlessTesting([board, others.find((each) => each.id === reference)], () =>
              calibrating.mutate({ board: id!, reference, referenceHz, crystalHz: config.crystalHz }),
            )
          }
        >
          {isPending ? 'Measuring…' : 'Measure'}
        </ActionButton>
      }
    >
      <p className="muted">
        A crystal that is off moves every frequency of its board. The result is against the reference, whose
        own error is part of it.
      </p>
      <SelectField
        label="Board to measure"
        value={id ?? null}
        options={boardOptions(boards)}
        otherwise="None"
        onChange={setId}
      />
      <SelectField<string | null>
        label="Reference"
        value={reference}
        options={[...boardOptions(others), [null, 'A transmitter that is on already']]}
        onChange={setPicked}
      />
      <TextField
        label="Reference frequency"
        unit="MHz"
        value={String(referenceHz / 1e6)}
        onCommit={(text) => setReferenceHz(parseQuantity(text, QUANTITIES.frequency, 'MHz'))}
      />
      {reference && !board?.emulated && <p className="muted">{RADIO_RULES}</p>}
      <ErrorNotice error={error} />
      {result && (
        <div role="status">
          {calibrationRows(result).map(([name, value]) => (
            <div key={name}>
              {name}: <strong>{value}</strong>
            </div>
          ))}
        </div>
      )}
      {result && board?.crystalErrorPpm !== result.errorPpm && (
        <ActionButton onClick={() => remember(result.errorPpm)}>Remember it for board {id}</ActionButton>
      )}
      {board?.crystalErrorPpm !== undefined && (
        <Notice level="info">
          Jobs on board {id} make up for {board.crystalErrorPpm} ppm.{' '}
          <ActionButton onClick={() => remember(null)}>Forget it</ActionButton>
        </Notice>
      )}
    </Dialog>
  );
}

export function CalibrateButton(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button onClick={() => setOpen(true)}>Find the crystal's error…</button>
      {open && <CalibrateDialog onClose={() => setOpen(false)} />}
    </>
  );
}
