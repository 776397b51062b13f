import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { clamp, nearest } from '../../core/common/numbers';
import { findPeaks } from '../../core/jobs/spectrum';
import type { RadioConfig } from '../../core/radio/config';
import { trimHz } from '../../core/radio/rf';
import type { ChartPoint } from '../../core/report/chart';
import { formatDbm, trimmed } from '../../core/units/format';
import { Plots } from '../plots/plots';
import { preference } from '../preferences';
import { changeParameters, history, undo, useEdit } from '../settings/editor';
import { useStore } from '../store';
import { IconButton } from '../ui/buttons';
import { Figures } from '../ui/figures';
import { KeptCheck } from '../ui/kept-fields';
import { Notice } from '../ui/notice';
import { LEVEL_AXIS, type Measured, measured } from './readings';
import { Waterfall } from './waterfall';

const MOST_MARKERS = 4;
const MOST_PEAKS = 5;
const holdsPeaks = preference<boolean>('spectrum.hold', true);

const mhzText = (mhz: number): string => `${mhz.toFixed(3)} MHz`;

export function SpectrumPlot({ name, data }: { name: string; data: Measured }): ReactNode {
  const { last, passes, highest } = data;
  const { config } = useEdit();
  const holds = useStore(holdsPeaks);
  const [markers, setMarkers] = useState<number[]>([]);
  const [tuned, setTuned] = useState<{ config: RadioConfig; mhz: number }>();
  const mhzAt = (index: number): number => Math.round(last.firstHz + index * last.stepHz) / 1e6;
  const indexAt = (mhz: number): number =>
    clamp(Math.round((mhz * 1e6 - last.firstHz) / last.stepHz), 0, last.dbm.length - 1);
  const trace = (levels: number[]): ChartPoint[] => levels.map((y, index) => ({ x: mhzAt(index), y }));
  const levels = holds ? highest : last.dbm;
  const peaks = findPeaks(levels).slice(0, MOST_PEAKS);
  const strongest = peaks.at(0) ?? { dbm: Math.max(...levels), index: levels.indexOf(Math.max(...levels)) };

  const tune = (mhz: number): void => {
    changeParameters({ frequencyHz: Math.round(mhz * 1e3) * 1e3 - trimHz(config), channel: 0 });
    setTuned({ config: history.value.present.config, mhz });
  };
  const pick = (mhz: number, reach: number): void => {
    const peak = peaks.length && mhzAt(nearest(peaks, ({ index }) => Math.abs(mhzAt(index) - mhz)).index);
    if (Math.abs(peak - mhz) <= Math.max(reach, last.stepHz / 1e6)) tune(peak);
    else setMarkers([...new Set([...markers, indexAt(mhz)])].slice(-MOST_MARKERS));
  };
  const picture = {
    ...LEVEL_AXIS,
    xLabel: 'MHz',
    series: [
      { name: 'Last pass', points: trace(last.dbm) },
      ...(holds ? [{ name: 'Highest so far', points: trace(highest) }] : []),
    ],
    marks: markers.map((index, at) => ({ x: mhzAt(index), label: `M${at + 1}` })),
  };
  return (
    <>
      <div className="row wrap">
        <div className="grow">
          <Figures
            figures={[
              ['Strongest', formatDbm(strongest.dbm)],
              ['At', mhzText(mhzAt(strongest.index))],
            ]}
          />
        </div>
        <KeptCheck label="Peak hold" of={holdsPeaks} />
        <button disabled={!holds} onClick={() => measured.set({ ...data, highest: last.dbm })}>
          Reset the peaks
        </button>
      </div>
      <Plots
        name={name}
        pictures={[picture]}
        height={170}
        onPick={pick}
        below={(span) => (
          <Waterfall
            passes={passes}
            from={(span[0] * 1e6 - last.firstHz) / last.stepHz}
            to={(span[1] * 1e6 - last.firstHz) / last.stepHz}
          />
        )}
      />
      {tuned?.config === config && (
        <Notice level="good">
          The editor is now tuned to {mhzText(tuned.mhz)}, give or take {trimmed(last.stepHz / 2e3, 0)} kHz.{' '}
          <button onClick={undo}>Undo that</button>
        </Notice>
      )}
      <div className="row wrap">
        {peaks.map(({ index, dbm }, at) => (
          <button key={at} onClick={() => tune(mhzAt(index))}>
            Tune to {mhzText(mhzAt(index))} <span className="muted">{formatDbm(dbm)}</span>
          </button>
        ))}
        <span className="muted">Click a peak to tune the editor to it, or anywhere else for a marker.</span>
      </div>
      {markers.map((index, at) => (
        <div key={index} className="row marker">
          <strong>M{at + 1}</strong> {mhzText(mhzAt(index))}, {formatDbm(levels[index])}
          {at > 0 && (
            <span className="muted">
              {trimmed(((index - markers[0]) * last.stepHz) / 1e3, 0)} kHz and{' '}
              {trimmed(levels[index] - levels[markers[0]], 1)} dB from M1
            </span>
          )}
          <IconButton
            label={`Remove marker ${at + 1}`}
            icon={X}
            onClick={() => setMarkers(markers.filter((other) => other !== index))}
          />
        </div>
      ))}
    </>
  );
}
