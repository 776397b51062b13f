import './split.css';
import { type ReactNode, useEffect, useRef } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import type { WholeNumber } from '../preferences';
import { useStore } from '../store';
import { useSize } from './size';

interface Props {
  /** Where the pane lies. The children take the rest. */
  side: 'left' | 'right' | 'bottom';
  label: string;
  pane: ReactNode;
  /** In pixels. */
  size: WholeNumber;
  /** What the pane is held at, while it is folded or enlarged. */
  fixed?: number | string;
  children: ReactNode;
}

/** The least that the rest keeps, across and down. */
const REST = { horizontal: 300, vertical: 120 };

/** A pane that can be dragged wider, and comes back as it was left. */
export function Split({ side, label, pane, size: { store, min, max }, fixed, children }: Props): ReactNode {
  const orientation = side === 'bottom' ? 'vertical' : 'horizontal';
  const [panel, group] = [usePanelRef(), useRef<HTMLDivElement>(null)];
  const pixels = useStore(store);
  const room = useSize(group)[side === 'bottom' ? 'height' : 'width'];
  useEffect(() => {
    // A frame later the group has taken in its new size and limits.
    const frame = room ? requestAnimationFrame(() => panel.current?.resize(fixed ?? pixels)) : 0;
    return () => cancelAnimationFrame(frame);
  }, [panel, room, fixed, pixels]);
  const keep = (): void => {
    const dragged = Math.round(panel.current?.getSize().inPixels ?? 0);
    if (fixed === undefined && dragged >= min && dragged <= max) store.set(dragged);
  };
  const parts = [
    <Panel
      key="pane"
      className={`pane ${side}`}
      panelRef={panel}
      defaultSize={fixed ?? pixels}
      minSize={fixed ?? min}
      maxSize={fixed ?? max}
      groupResizeBehavior="preserve-pixel-size"
    >
      {pane}
    </Panel>,
    <Separator
      key="handle"
      className="handle"
      aria-label={`Size of ${label}`}
      disabled={fixed !== undefined}
    />,
    <Panel key="rest" className="pane" minSize={REST[orientation]}>
      {children}
    </Panel>,
  ];
  return (
    <Group
      className="split"
      elementRef={group}
      orientation={orientation}
      onLayoutChanged={(_, { isUserInteraction }) => isUserInteraction && requestAnimationFrame(keep)}
    >
      {side === 'left' ? parts : parts.toReversed()}
    </Group>
  );
}
