import type { ImageSource } from '../../core/api/contract';
import { Store } from '../store';

export const STUDIO_IMAGE: ImageSource = { bundled: 'studio' };

/** The image that the Firmware tab offers to load. `key` stands in for the file's whole text in query keys. */
export const imageChoice = new Store<{ source: ImageSource; key: number }>({ source: STUDIO_IMAGE, key: 0 });

export function chooseImage(source: ImageSource): void {
  imageChoice.set({ source, key: imageChoice.value.key + 1 });
}
