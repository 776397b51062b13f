import './app.css';
import { FileOutput, FolderOpen, Redo2, Save, Undo2, X } from 'lucide-react';
import { type ReactNode, useDeferredValue } from 'react';
import { connected } from '../api/bridge';
import { AirControls } from '../boards/air-controls';
import { BoardList } from '../boards/board-list';
import { DoctorDialog } from '../boards/doctor-dialog';
import { ExportDialog, showExport } from '../files/export-dialog';
import { ImportDialog, openError } from '../files/import-dialog';
import { ConsentDialog } from '../firmware/consent-dialog';
import { FirmwareView } from '../firmware/firmware-view';
import { Gallery } from '../firmware/gallery';
import { RestoreOffers } from '../firmware/restore-offer';
import { Dock } from '../log/dock';
import { BoardPanels } from '../panel/board-panel';
import { PerView } from '../per/per-view';
import { SweepView } from '../per/sweep-view';
import { RadioView } from '../radio/radio-view';
import { RegistersView } from '../registers/registers-view';
import { changeSettings, history, redo, undo } from '../settings/editor';
import { useStore } from '../store';
import { PacketsView } from '../traffic/packets-view';
import { SpectrumView } from '../traffic/spectrum-view';
import { DraftInput } from '../ui/draft-input';
import { Tabs } from '../ui/layout';
import { ErrorNotice, Notice } from '../ui/notice';
import { pickFile, saveSettings } from './files';
import { Notices } from './notices';
import { currentTab, TAB_NAMES, type TabName } from './navigation';

const VIEWS: Record<TabName, ReactNode> = {
  Radio: <RadioView />,
  Registers: <RegistersView />,
  Packets: <PacketsView />,
  Spectrum: <SpectrumView />,
  PER: <PerView />,
  Sweep: <SweepView />,
  Firmware: <FirmwareView />,
  Examples: <Gallery />,
};

function SettingsTools(): ReactNode {
  const { past, present, future } = useStore(history);
  const tools = [
    { label: 'Undo', Icon: Undo2, run: undo, disabled: past.length === 0 },
    { label: 'Redo', Icon: Redo2, run: redo, disabled: future.length === 0 },
    { label: 'Open settings or firmware', Icon: FolderOpen, run: () => pickFile(), disabled: false },
    { label: 'Save settings', Icon: Save, run: saveSettings, disabled: false },
    { label: 'Export settings', Icon: FileOutput, run: showExport, disabled: false },
  ];
  return (
    <>
      <DraftInput
        className="settings-name"
        aria-label="Name of the settings"
        value={present.name}
        onCommit={(name) => changeSettings(present.config, {}, name)}
        onError={() => {}}
      />
      {tools.map(({ label, Icon, run, disabled }) => (
        <button
          key={label}
          className="quiet"
          aria-label={label}
          title={label}
          disabled={disabled}
          onClick={run}
        >
          <Icon aria-hidden />
        </button>
      ))}
    </>
  );
}

function Banners(): ReactNode {
  const error = useStore(openError);
  return (
    <div className="banners">
      {!useStore(connected) && (
        <Notice level="error">
          The server has gone. Save your settings, run “rf04 serve” again, and open the new address.
        </Notice>
      )}
      {Boolean(error) && (
        <div className="row">
          <div className="grow">
            <ErrorNotice error={error} />
          </div>
          <button className="quiet" aria-label="Dismiss" onClick={() => openError.set(null)}>
            <X aria-hidden />
          </button>
        </div>
      )}
      <Notices />
      <RestoreOffers />
    </div>
  );
}

export function App(): ReactNode {
  const tab = useStore(currentTab);
  // The first frame has only the tab that shows.
  const complete = useDeferredValue(true, false);
  return (
    <div className="app">
      <aside className="sidebar" aria-label="Boards and air">
        <h1 className="row">
          <img src="icon.svg" alt="" /> RF04 Studio
        </h1>
        <BoardList />
        <AirControls />
      </aside>
      <main>
        <div className="bar">
          <Tabs label="Tasks" names={TAB_NAMES} selected={tab} onSelect={currentTab.set} />
          <span className="grow" />
          <SettingsTools />
        </div>
        <Banners />
        {/* Hidden tabs stay mounted, so that nothing typed or running is lost. */}
        {TAB_NAMES.map((name) => (
          <div key={name} className="view" role="tabpanel" aria-label={name} hidden={name !== tab}>
            {(complete || name === tab) && VIEWS[name]}
          </div>
        ))}
        <Dock />
      </main>
      <BoardPanels />
      <ImportDialog />
      <ExportDialog />
      <ConsentDialog />
      <DoctorDialog />
    </div>
  );
}
