import './panel.css';
import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp, Circle, Power, RotateCcw } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { useEffect, useRef } from 'react';
import type { BoardState } from '../../core/api/state';
import {
  JOYSTICK_MOVES,
  type JoystickMove,
  LED_NAMES,
  type PanelInputs,
  type PanelState,
} from '../../core/boards/panel';
import { exampleWithId } from '../../core/firmware/examples';
import { CHIPS } from '../../core/radio/chips';
import { FIFO_SIZE } from '../../core/radio/spi';
import { onEvent, send } from '../api/bridge';
import { useAppState, useBoards, usePanels } from '../api/queries';
import { ArduinoControls } from '../arduino/arduino-panel';
import { useSelectedBoard } from '../boards/selection';
import { panes } from '../ui/panes';
import { Slider } from '../ui/slider';
import { HoldButton } from './hold-button';
import { Lcd } from './lcd';

type Control = JoystickMove | 's1';

const ICONS = { up: ChevronUp, down: ChevronDown, left: ChevronLeft, right: ChevronRight, push: Circle };
const KEYS: Record<string, Control | undefined> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
  p: 'push',
  s: 's1',
};

// Whatever is worked from a board's panel brings the panels into view, once, as it starts.
let needingPanels: string[] = [];
onEvent('state', ({ boards }) => {
  const now = boards.flatMap(({ id, tester, firmware }) =>
    tester || (firmware && exampleWithId(firmware.id)) ? id : [],
  );
  if (now.some((id) => !needingPanels.includes(id))) panes.panels.open.set(true);
  needingPanels = now;
});

function inputsFor(control: Control, down: boolean): Partial<PanelInputs> {
  return control === 's1' ? { s1: down } : { joystick: down ? control : 'centre' };
}

function FifoGauge({ name, bytes }: { name: string; bytes: number }): ReactNode {
  return (
    <span className="row grow" title={`${bytes} of ${FIFO_SIZE} bytes`}>
      {name}
      <meter className="grow" aria-label={`${name} FIFO`} max={FIFO_SIZE} value={bytes} />
    </span>
  );
}

interface FrontPanelProps {
  panel: PanelState;
  enabled: boolean;
  setInputs(changes: Partial<PanelInputs>): void;
}

function FrontPanel({ panel, enabled, setInputs }: FrontPanelProps): ReactNode {
  const { inputs } = panel;
  return (
    <>
      <Lcd first={panel.lcd[0]} second={panel.lcd[1]} />
      <fieldset className="controls" disabled={!enabled}>
        <div className="stack">
          <div className="leds">
            {LED_NAMES.map((name) => {
              const label = `${name} LED ${panel.leds[name] ? 'on' : 'off'}`;
              return (
                <span
                  key={name}
                  className={`led ${name} ${panel.leds[name] ? 'lit' : ''}`}
                  role="img"
                  aria-label={label}
                  title={label}
                />
              );
            })}
          </div>
          <HoldButton
            label="S1"
            className="s1"
            held={inputs.s1}
            onHold={(down) => setInputs(inputsFor('s1', down))}
          >
            S1
          </HoldButton>
          <div className="row">
            Pot
            <Slider
              label="Potmeter"
              max={1}
              step={0.01}
              value={inputs.pot}
              onChange={(pot) => setInputs({ pot })}
            />
          </div>
        </div>
        <div className="joystick">
          {JOYSTICK_MOVES.map((move) => {
            const Icon = ICONS[move];
            return (
              <HoldButton
                key={move}
                label={`Joystick ${move}`}
                className={move}
                held={inputs.joystick === move}
                onHold={(down) => setInputs(inputsFor(move, down))}
              >
                <Icon aria-hidden />
              </HoldButton>
            );
          })}
        </div>
      </fieldset>
    </>
  );
}

function BoardPanel({ board, panel }: { board: BoardState; panel: PanelState }): ReactNode {
  const { id, chip, emulated, builtIn } = board;
  const { radio, powered, arduino } = panel;
  const section = useRef<HTMLElement>(null);
  const selected = useSelectedBoard()?.id === id;
  useEffect(() => {
    // In a small window the whole page would scroll.
    const list = section.current!.parentElement!;
    if (selected && list.scrollHeight > list.clientHeight)
      section.current!.scrollIntoView({ block: 'nearest' });
  }, [selected]);
  const setInputs = (changes: Partial<PanelInputs>): void => {
    if (builtIn && !arduino) send('setInputs', { board: id, inputs: changes });
  };
  const onKey = (event: KeyboardEvent): void => {
    const control = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
    if (!control || arduino || event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey)
      return;
    event.preventDefault();
    if (!event.repeat) setInputs(inputsFor(control, event.type === 'keydown'));
  };
  return (
    <section
      ref={section}
      className={`board ${powered ? '' : 'unpowered'}`}
      aria-label={`Panel of board ${id}`}
      tabIndex={0}
      onKeyDown={onKey}
      onKeyUp={onKey}
      // A key that is let go elsewhere would otherwise stay down for good.
      onBlur={({ currentTarget, relatedTarget }) => {
        if (!currentTarget.contains(relatedTarget)) setInputs({ s1: false, joystick: 'centre' });
      }}
    >
      <div className="row">
        <strong className="name">{id}</strong>
        <span className="grow small">
          {chip}, {emulated ? 'emu' : 'real'}
        </span>
        {builtIn && (
          <>
            <button aria-label="Reset" title="Reset" onClick={() => send('pressReset', { board: id })}>
              <RotateCcw aria-hidden />
            </button>
            <button
              aria-label="Power"
              title={powered ? 'Switch off' : 'Switch on'}
              aria-pressed={powered}
              onClick={() => send('setPower', { board: id, on: !powered })}
            >
              <Power aria-hidden />
            </button>
          </>
        )}
      </div>
      {arduino ? (
        <ArduinoControls board={board} view={arduino} />
      ) : (
        <FrontPanel panel={panel} enabled={builtIn} setInputs={setInputs} />
      )}
      {radio && (
        <div className="row radio">
          <span className="mono state" title="The radio's state">
            {radio.state}
          </span>
          <FifoGauge name="TX" bytes={radio.txBytes} />
          {(!chip || CHIPS[chip].receives) && <FifoGauge name="RX" bytes={radio.rxBytes} />}
        </div>
      )}
    </section>
  );
}

export function BoardPanels(): ReactNode {
  const panels = usePanels();
  const boards = useBoards().filter(({ id }) => id in panels);
  const loaded = useAppState(() => true);
  return (
    <section className="panels" aria-label="Board panels">
      {boards.map((board) => (
        <BoardPanel key={board.id} board={board} panel={panels[board.id]} />
      ))}
      <p className="muted small">
        {boards.length
          ? 'Click a panel, or reach it with F6. The arrow keys then move the joystick, P pushes it and S presses S1.'
          : loaded && 'Add an emulated board to see its panel here.'}
      </p>
    </section>
  );
}
