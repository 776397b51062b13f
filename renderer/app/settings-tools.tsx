import { FileOutput, FolderCode, FolderOpen, Redo2, Save, Undo2 } from 'lucide-react';
import { type ReactNode } from 'react';
import { showExport } from '../files/export-dialog';
import { history, redo, undo } from '../settings/editor';
import { useStore } from '../store';
import { IconButton } from '../ui/buttons';
import { pickFiles, pickFolder, saveSettings } from './files';

export function SettingsTools(): ReactNode {
  const { past, future } = useStore(history);
  const tools = [
    { label: 'Undo', Icon: Undo2, run: undo, disabled: past.length === 0 },
    { label: 'Redo', Icon: Redo2, run: redo, disabled: future.length === 0 },
    { label: 'Open settings or firmware', Icon: FolderOpen, run: pickFiles, disabled: false },
    { label: 'Open a folder of source code', Icon: FolderCode, run: pickFolder, disabled: false },
    { label: 'Save settings', Icon: Save, run: saveSettings, disabled: false },
    { label: 'Export settings', Icon: FileOutput, run: showExport, disabled: false },
  ];
  return (
    <div className="row tools">
      {tools.map(({ label, Icon, run, disabled }) => (
        <IconButton key={label} label={label} icon={Icon} disabled={disabled} onClick={run} />
      ))}
    </div>
  );
}
