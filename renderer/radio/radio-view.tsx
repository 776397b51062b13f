import './radio.css';
import type { ReactNode } from 'react';
import { sameBytes } from '../../core/common/numbers';
import { CHIPS } from '../../core/radio/chips';
import { CONFIG_REGISTERS } from '../../core/radio/config-registers';
import { REG } from '../../core/radio/registers';
import { decodeRf } from '../../core/radio/rf';
import { formatBaud, formatDbm, formatHz, hex, hexBytes } from '../../core/units/format';
import { Welcome } from '../app/welcome';
import { BoardActions } from '../settings/board-actions';
import { isUntouched, useEdit } from '../settings/editor';
import { Problems } from '../settings/problems';
import { Pages, Section, Workspace } from '../ui/layout';
import { Comparison } from './comparison';
import { ParameterFields } from './parameter-fields';
import { PacketPicture, SpectrumPicture } from './pictures';
import { TuningTable } from './tuning-table';

function AchievedValues(): ReactNode {
  const { config, asked } = useEdit();
  const rf = decodeRf(config);
  const rows: [string, number | undefined, number | null, (value: number) => string][] = [
    ['Base frequency', asked.frequencyHz, rf.baseFrequencyHz, formatHz],
    ['Carrier frequency', undefined, rf.carrierFrequencyHz, formatHz],
    ['Channel spacing', asked.spacingHz, rf.channelSpacingHz, formatHz],
    ['Symbol rate', asked.rateBaud, rf.symbolRateBaud, formatBaud],
    ['Deviation', asked.deviationHz, rf.deviationHz, formatHz],
    ['RX filter', asked.bandwidthHz, rf.rxBandwidthHz, formatHz],
    ['Output power', asked.powerDbm, rf.powerDbm, formatDbm],
  ];
  return (
    <table className="achieved" aria-label="Asked and achieved values">
      <thead>
        <tr>
          <th>Parameter</th>
          <th>Asked</th>
          <th>Achieved</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, wanted, got, format]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td className="muted">{wanted === undefined ? '' : format(wanted)}</td>
            <td>{got === null ? '–' : format(got)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function RegisterGrid(): ReactNode {
  const { config, previous } = useEdit();
  return (
    <dl className="register-grid mono">
      {CHIPS[config.chip].registers.map((name) => {
        const [value, before] = [config.registers[REG[name]], previous.registers[REG[name]]];
        const title = `${CONFIG_REGISTERS[name].title}${value === before ? '' : `; was ${hex(before)}`}`;
        return (
          <div key={name} className={value === before ? '' : 'moved'} title={title}>
            <dt>{name}</dt>
            <dd>{hexBytes([value])}</dd>
          </div>
        );
      })}
      <div className={`wide ${sameBytes(config.paTable, previous.paTable) ? '' : 'moved'}`}>
        <dt>PATABLE</dt>
        <dd>{hexBytes(config.paTable)}</dd>
      </div>
    </dl>
  );
}

const PAGES = {
  Values: (
    <>
      <AchievedValues />
      <Section title="Registers, in hex; the last change is marked">
        <RegisterGrid />
      </Section>
    </>
  ),
  'On the air': (
    <>
      <PacketPicture />
      <SpectrumPicture />
    </>
  ),
  Tuning: <TuningTable />,
  Compare: <Comparison />,
};

export function RadioView(): ReactNode {
  const edit = useEdit();
  return (
    <Workspace options={<ParameterFields />} actions={<BoardActions />}>
      {isUntouched(edit) && <Welcome />}
      <Problems />
      <Pages label="Views of the settings" pages={PAGES} />
    </Workspace>
  );
}
