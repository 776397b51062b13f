import './app.css';
import { type ReactNode, useState } from 'react';

import { ConnectDialog } from '../arduino/connect-dialog';
import { DoctorDialog } from '../boards/doctor-dialog';
import { ExportDialog } from '../files/export-dialog';
import { ImportDialog } from '../files/import-dialog';
import { ConsentDialog } from '../firmware/consent-dialog';
import { FirmwareView } from '../firmware/firmware-view';
import { Gallery } from '../firmware/gallery';
import { ManualDialog } from '../help/manual-dialog';
import { WithDock } from '../log/dock';
import { BoardPanels } from '../panel/board-panel';
import { PerView } from '../per/per-view';
import { SweepView } from '../per/sweep-view';
import { RadioView } from '../radio/radio-view';
import { RegistersView } from '../registers/registers-view';
import { SignalsView } from '../signals/signals-view';
import { useStore } from '../store';
import { PacketsView } from '../traffic/packets-view';
import { SpectrumView } from '../traffic/spectrum-view';
import { panes } from '../ui/panes';
import { QuestionDialog } from '../ui/question';
import { SaveFailureDialog } from '../ui/save-file';
import { Split } from '../ui/split';
import { Banners } from './banners';
import { currentTab, type TabName } from './navigation';
import { Rail } from './rail';
import { SetupLine } from './setup-line';

const VIEWS: Record<TabName, ReactNode> = {
  Radio: <RadioView />,
  Registers: <RegistersView />,
  Packets: <PacketsView />,
  Spectrum: <SpectrumView />,
  PER: <PerView />,
  Sweep: <SweepView />,
  Firmware: <FirmwareView />,
  Examples: <Gallery />,
  Signals: <SignalsView />,
};

/** A tab stays mounted once it has been shown, so that nothing typed or running is lost. */
function Views(): ReactNode {
  const tab = useStore(currentTab);
  const [visited, setVisited] = useState([tab]);
  if (!visited.includes(tab)) setVisited([...visited, tab]);
  return visited.map((name) => (
    <div key={name} className="view" role="tabpanel" aria-label={name} hidden={name !== tab}>
      {VIEWS[name]}
    </div>
  ));
}

export function App(): ReactNode {
  const panelsAreOpen = useStore(panes.panels.open);
  return (
    <div className="app">
      <SetupLine />
      <Rail />
      <main>
        <Split
          side="right"
          label="the board panels"
          size={panes.panels.size}
          fixed={panelsAreOpen ? undefined : 0}
          pane={panelsAreOpen && <BoardPanels />}
        >
          <Banners />
          <WithDock>
            <Views />
          </WithDock>
        </Split>
      </main>
      <ConnectDialog />
      <ManualDialog />
      <QuestionDialog />
      <ImportDialog />
      <ExportDialog />
      <ConsentDialog />
      <DoctorDialog />
      <SaveFailureDialog />
    </div>
  );
}
