import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import { clamp } from '../../core/common/numbers';
import { useSize } from './size';

const ROW_HEIGHT = 20;
/** Browsers cannot lay out much more. A longer list scrolls several rows for each row's height. */
const MAX_HEIGHT = 8e6;

export interface RowWindow {
  scroller: RefObject<HTMLDivElement | null>;
  count: number;
  height: number;
  first: number;
  visible: number;
  onScroll(): void;
  /** Brings a row into view, and stops following new ones. */
  reveal(index: number): void;
  /** How many rows lie below the view. */
  below: number;
  follow(): void;
}

/** Which rows of a list of any length are in view. It follows new rows until it is scrolled away from its end. */
export function useRowWindow(count: number): RowWindow {
  const scroller = useRef<HTMLDivElement>(null);
  const room = useSize(scroller).height;
  const [held, setHeld] = useState<number | null>(null);
  const knownTop = useRef(0);
  const knownRoom = useRef(0);

  const visible = Math.floor(room / ROW_HEIGHT);
  const lastFirst = Math.max(0, count - visible);
  const first = Math.min(held ?? lastFirst, lastFirst);
  const travel = Math.min(lastFirst * ROW_HEIGHT, MAX_HEIGHT);
  const rowAt = (top: number): number => (travel ? Math.round((top / travel) * lastFirst) : 0);

  useLayoutEffect(() => {
    const list = scroller.current!;
    // A list that is resized moves by itself, and that is not the user scrolling away.
    if (room !== knownRoom.current) [knownRoom.current, knownTop.current] = [room, list.scrollTop];
    // A scroll that has not been reported yet is the user's, and wins.
    if (
      list.scrollTop !== knownTop.current ||
      (rowAt(list.scrollTop) === first && (held !== null || list.scrollTop >= travel - 2))
    )
      return;
    list.scrollTop = (first / (lastFirst || 1)) * travel;
    knownTop.current = list.scrollTop;
  });

  return {
    scroller,
    count,
    height: travel + room,
    first,
    visible: Math.min(visible, count),
    onScroll: () => {
      const { scrollTop: top, clientHeight } = scroller.current!;
      if (top === knownTop.current || Math.abs(clientHeight - room) >= 1) return;
      knownTop.current = top;
      setHeld(top >= travel - 2 ? null : rowAt(top));
    },
    reveal: (index) => setHeld(clamp(first, index - visible + 1, index)),
    below: lastFirst - first,
    follow: () => setHeld(null),
  };
}
