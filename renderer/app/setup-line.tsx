import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { isError } from '../../core/findings/finding';
import { decodeRf } from '../../core/radio/rf';
import { settingsText } from '../../core/report/facts';
import { trimmed } from '../../core/units/format';
import { AddBoard } from '../boards/add-board';
import { AirControls } from '../boards/air-controls';
import { BoardList } from '../boards/board-list';
import { problemsOf } from '../settings/derived';
import { changeSettings, useEdit } from '../settings/editor';
import { Problems } from '../settings/problems';
import { Store } from '../store';
import { DraftInput } from '../ui/draft-input';
import { Section } from '../ui/layout';
import { Popover } from '../ui/menu';
import { currentTab } from './navigation';
import { SettingsTools } from './settings-tools';

const settingsAreOpen = new Store(false);

function SettingsSummary(): ReactNode {
  const { config } = useEdit();
  const rf = decodeRf(config);
  const problems = problemsOf(config).filter(({ severity }) => severity !== 'note');
  const Icon = problems.some(isError) ? CircleAlert : TriangleAlert;
  const summary = (
    <>
      {trimmed(rf.carrierFrequencyHz / 1e6, 3)} MHz · {Number((rf.symbolRateBaud / 1e3).toPrecision(3))} k{' '}
      {rf.modulation}
      {problems.length > 0 && (
        <span className={`count ${problems.some(isError) ? 'error' : 'warning'}`}>
          <Icon aria-hidden /> {problems.length} <span className="unseen">findings</span>
        </span>
      )}
    </>
  );
  const edit = (): void => {
    settingsAreOpen.set(false);
    currentTab.set('Radio');
  };
  return (
    <Popover label="Settings in use" open={settingsAreOpen} summary={summary}>
      <Section title="Settings in use">
        <p>{settingsText({ ...config, rf })}</p>
        <Problems />
        {!problems.length && <p className="muted">No rule finds a fault in them.</p>}
        <button onClick={edit}>Edit them</button>
      </Section>
    </Popover>
  );
}

/** One line that always says what is set up: the boards, the settings and the emulated air. */
export function SetupLine(): ReactNode {
  const { name, config } = useEdit();
  return (
    <header className="setup">
      <h1>
        <img src="icon.svg" alt="RF04 Studio" />
      </h1>
      <div className="row wrap part">
        <BoardList />
        <AddBoard />
      </div>
      <div className="row part">
        <DraftInput
          className="settings-name"
          aria-label="Name of the settings"
          title={name}
          value={name}
          onCommit={(typed) => changeSettings(config, {}, typed)}
          onError={() => {}}
        />
        <SettingsSummary />
      </div>
      <AirControls />
      <SettingsTools />
    </header>
  );
}
