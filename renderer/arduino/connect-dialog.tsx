import './arduino.css';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { HOSTS, MODULES } from '../../core/arduino/modules';
import { call } from '../api/bridge';
import { useBoards, useCall } from '../api/queries';
import { selectedBoardId } from '../boards/selection';
import { Store, useStore } from '../store';
import { ActionButton } from '../ui/buttons';
import { Dialog } from '../ui/dialog';
import { Select } from '../ui/fields';
import { ErrorNotice, Notice } from '../ui/notice';
import { WiringPicture } from './wiring-picture';

const LIST_MS = 2000;

function Wiring(): ReactNode {
  const [module, setModule] = useState(MODULES[0]);
  const [host, setHost] = useState(HOSTS[0]);
  return (
    <section className="stack">
      <h2>1. Wire the module</h2>
      <div className="row">
        <Select
          aria-label="Radio module"
          value={module}
          options={MODULES.map((each) => [each, each.name])}
          onChange={setModule}
        />
        on
        <Select
          aria-label="Board that it is wired to"
          value={host}
          options={HOSTS.map((each) => [each, each.name])}
          onChange={setHost}
        />
      </div>
      <WiringPicture module={module} host={host} />
      <Notice level="warning">
        <strong>The radio takes 3.3 V. 5 V on any of its pins can destroy it.</strong>{' '}
        {host.fiveVolts && 'Shift the level of CSn, MOSI and SCK, and of GDO0 if a sketch drives it. '}
        Modules that look alike differ, so go by the print on yours. The two GDO wires are optional.
      </Notice>
    </section>
  );
}

function PortChoice({ onClose }: { onClose(): void }): ReactNode {
  const ports = useQuery({
    queryKey: ['ports'],
    queryFn: () => call('listPorts', {}),
    refetchInterval: LIST_MS,
    gcTime: 0,
  });
  const connected = useBoards().flatMap(({ id, firmware }) => (firmware ? id : []));
  const [typed, setTyped] = useState('');
  const connect = useCall('connectPort', (_, { path }) => {
    selectedBoardId.set(path);
    onClose();
  });
  const connectTo = (path: string): void => void (path && !connect.isPending && connect.mutate({ path }));
  return (
    <Dialog
      title="Connect a board"
      className="narrow connect"
      closeLabel="Close"
      actions={null}
      onSubmit={(event) => {
        event.preventDefault();
        connectTo(typed.trim());
      }}
      onClose={onClose}
    >
      <p className="muted">
        A SmartRF04EB appears by itself. This is for an Arduino or ESP with a bare module, a nanoCUL, or a
        SIGNALduino.
      </p>
      <Wiring />
      <section className="stack">
        <h2>2. Choose its serial port</h2>
        <ul className="ports" aria-label="Serial ports">
          {ports.data?.map(({ path, description, usbId }) => (
            <li key={path} className="row">
              <span className="grow">
                <strong>{path}</strong>{' '}
                <span className="muted">{[description, usbId].filter(Boolean).join(', ')}</span>
              </span>
              <ActionButton
                aria-label={`Connect ${path}`}
                disabled={connect.isPending || connected.includes(path)}
                onClick={() => connectTo(path)}
              >
                {connected.includes(path) ? 'Connected' : 'Connect'}
              </ActionButton>
            </li>
          ))}
        </ul>
        {ports.data?.length === 0 && (
          <p>No serial port is found. Plug the board in, with a cable that carries data.</p>
        )}
        <div className="row">
          <input
            className="grow"
            aria-label="Another port"
            placeholder="Another port, such as /dev/ttyUSB0 or COM5"
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <button disabled={!typed.trim()}>Connect</button>
        </div>
        {connect.isPending && (
          <Notice level="info">
            Finding out what runs on {connect.variables.path}. That can take ten seconds.
          </Notice>
        )}
        <ErrorNotice error={connect.error ?? ports.error} />
        <p className="muted">
          Opening a port resets what is on it, so none is opened until you choose it. Your choice is
          remembered.
        </p>
      </section>
    </Dialog>
  );
}

export const connecting = new Store(false);

export function ConnectDialog(): ReactNode {
  return useStore(connecting) && <PortChoice onClose={() => connecting.set(false)} />;
}
