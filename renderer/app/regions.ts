/** Where F6 stops: the boards, the task's tab, options, action and result, the logs, and each board's panel. */
const STOPS = [
  '.boards .selected .pick',
  '.rail [aria-selected=true]',
  '.options',
  '.actions',
  '.result',
  '.dock [aria-selected=true]',
  '.panels .board',
].join();
const CONTROLS = ':is(button, input, select):enabled';

function targetOf(stop: HTMLElement): HTMLElement | null {
  if (stop.tabIndex >= 0) return stop;
  return stop.querySelector<HTMLElement>('.primary, [type=radio]:checked') ?? stop.querySelector(CONTROLS);
}

/** F6 and Shift+F6 go from part to part, since Tab alone takes a hundred presses to pass the registers. */
export function listenForRegionKey(): void {
  window.addEventListener('keydown', (event) => {
    if (event.key !== 'F6') return;
    event.preventDefault();
    const stops = [...document.querySelectorAll<HTMLElement>(STOPS)].filter(
      (stop) => stop.offsetParent && targetOf(stop),
    );
    if (event.shiftKey) stops.reverse();
    const focus = document.activeElement ?? document.body;
    const onward = event.shiftKey ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING;
    const next = stops.find((stop) => !stop.contains(focus) && focus.compareDocumentPosition(stop) & onward);
    targetOf(next ?? stops[0])!.focus();
  });
}
