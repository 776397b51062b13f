import { themeColour } from './plot-options';

const MARGIN = 12;
const CAPTION_HEIGHT = 24;

/** The canvases and the texts marked `data-painted` within `plots`, as they lie on the page, under a caption. */
export async function pngOf(plots: HTMLElement, caption: string): Promise<Uint8Array<ArrayBuffer>> {
  const frame = plots.getBoundingClientRect();
  const size = [frame.width + 2 * MARGIN, frame.height + 2 * MARGIN + CAPTION_HEIGHT];
  const picture = new OffscreenCanvas(size[0] * devicePixelRatio, size[1] * devicePixelRatio);
  const context = picture.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = themeColour('--surface');
  context.fillRect(0, 0, size[0], size[1]);
  Object.assign(context, {
    fillStyle: themeColour('--text'),
    font: 'bold 13px system-ui',
    textBaseline: 'middle',
  });
  context.fillText(caption, MARGIN, MARGIN + 8, frame.width);
  context.translate(MARGIN - frame.left, MARGIN + CAPTION_HEIGHT - frame.top);
  for (const part of plots.querySelectorAll('canvas, [data-painted]')) {
    const { left, top, width, height } = part.getBoundingClientRect();
    const { fontSize, fontFamily } = getComputedStyle(part);
    context.font = `${fontSize} ${fontFamily}`;
    if (part instanceof HTMLCanvasElement) context.drawImage(part, left, top, width, height);
    else context.fillText(part.textContent, left, top + height / 2, width);
  }
  return new Uint8Array(await (await picture.convertToBlob()).arrayBuffer());
}
