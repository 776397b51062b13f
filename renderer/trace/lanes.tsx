/** Each lane is drawn from 0 down to `height`. */
import type { ReactNode } from 'react';
import { FIFO_SIZE } from '../../core/radio/spi';
import { FLOATING, stateName } from '../../core/trace/events';
import type { AccessSpan, Span } from '../../core/trace/timeline';

export interface Scale {
  x(time: number): number;
  width: number;
  height: number;
}

type LaneProps<Kind = Span> = Scale & { spans: Kind[] };

const CHARACTER_WIDTH = 6.1;
const PADDING = 3;

function Label({
  text,
  left,
  right,
  height,
}: { text: string } & Record<'left' | 'right' | 'height', number>): ReactNode {
  const room = Math.floor((right - left - PADDING) / CHARACTER_WIDTH);
  if (!text || room < Math.min(4, text.length)) return null;
  return (
    <text x={left + PADDING} y={height / 2}>
      {text.length > room ? `${text.slice(0, room - 1)}…` : text}
    </text>
  );
}

const box = (left: number, right: number, top: number, bottom: number): string =>
  `M${left} ${top}H${Math.max(right, left + 1)}V${bottom}H${left}Z`;

export function AccessLane({ spans, x, width, height }: LaneProps<AccessSpan>): ReactNode {
  return (
    <>
      <path className="area" d={spans.map(({ from, to }) => box(x(from), x(to), 0, height)).join('')} />
      {spans.map(({ from, label }, index) => (
        // An access is brief, so its label may run on to the next one. The list has the verbs.
        <Label
          key={index}
          text={label.replace(/^(Strobe|Read|Write|Burst \w+) /, '')}
          left={Math.max(0, x(from))}
          right={spans[index + 1] ? x(spans[index + 1].from) : width}
          height={height}
        />
      ))}
    </>
  );
}

function toneOf({ low, high }: Span): string {
  const name = low === high ? stateName(low) : '';
  if (name.endsWith('FLOW')) return 'failed';
  if (name === 'RX' || name === 'TX') return name.toLowerCase();
  return ['IDLE', 'SLEEP', 'XOFF', 'OFF'].includes(name) ? 'resting' : 'changing';
}

export function StateLane({ spans, x, height }: LaneProps): ReactNode {
  return spans.map((span, index) => (
    <g key={index}>
      <path className={`state ${toneOf(span)}`} d={box(x(span.from), x(span.to), 0, height)} />
      {span.low === span.high && (
        <Label
          text={stateName(span.low)}
          left={Math.max(0, x(span.from))}
          right={x(span.to)}
          height={height}
        />
      )}
    </g>
  ));
}

export function WireLane({ spans, x, height }: LaneProps): ReactNode {
  const y = (level: number): number => (level === FLOATING ? height / 2 : level ? 0 : height);
  const steps = spans.map(({ from, to, low, high }, index) => {
    const start = index ? `V${y(low)}` : `M${x(from)} ${y(low)}`;
    return `${start}${low === high ? '' : `V0V${height}`}H${x(to)}`;
  });
  return <path className="wire" d={steps.join('')} />;
}

export function FifoLane({ spans, x, height }: LaneProps): ReactNode {
  const filled = spans.filter(({ high }) => high > 0);
  const top = (level: number): number => height * (1 - level / FIFO_SIZE);
  return (
    <>
      <path
        className="rule"
        d={spans.length ? `M${x(spans[0].from)} ${height}H${x(spans.at(-1)!.to)}` : ''}
      />
      <path
        className="area"
        d={filled.map(({ from, to, high }) => box(x(from), x(to), top(high), height)).join('')}
      />
      {filled.map(({ from, to, high }, index) => (
        <Label key={index} text={String(high)} left={Math.max(0, x(from))} right={x(to)} height={height} />
      ))}
    </>
  );
}
