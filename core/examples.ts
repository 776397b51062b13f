/** The example programs of the kit's manual, as the gallery describes them. */
export const EXAMPLE_NAMES = [
  'audio',
  'joystick',
  'potmeter',
  'spi',
  'timer01',
  'timer23',
  'link',
  'link1',
  'seriallink',
  'link2',
  'infinitelink',
] as const;
export type ExampleName = (typeof EXAMPLE_NAMES)[number];
