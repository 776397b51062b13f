import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ImageSource } from '../../core/api/contract';
import type { BoardState } from '../../core/api/state';
import { type KeptBits, keptFields } from '../../core/firmware/settings-block';
import { CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { usualConfig } from '../../core/radio/presets';
import { forSameFamily } from '../../core/radio/retarget';
import { call } from '../api/bridge';
import { useEdit } from '../settings/editor';

/** The editor's settings, unless they are for the other family of radios. */
export function settingsFor(board: BoardState | undefined, editor: RadioConfig): RadioConfig {
  return board?.chip ? (forSameFamily(editor, board.chip) ?? usualConfig(board.chip)) : editor;
}

export function useKeptBits(image: ImageSource, key: string | number): KeptBits | null {
  return useQuery({ queryKey: ['kept', key], queryFn: () => call('getKeptBits', { image }) }).data ?? null;
}

export function SettingsNote({ kept, board }: { kept: KeptBits; board: BoardState | undefined }): ReactNode {
  const { config: editor } = useEdit();
  const config = settingsFor(board, editor);
  const fields = keptFields(kept, config);
  return (
    <p className="muted">
      {CHIPS[config.chip].family === CHIPS[editor.chip].family
        ? "The editor's radio settings go into the image."
        : `The editor's settings are for a ${editor.chip}, so the ${config.chip} gets its usual preset.`}
      {fields.length > 0 && ` The program depends on its own ${fields.join(', ')}.`}
    </p>
  );
}
