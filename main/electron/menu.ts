import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Events } from '../../core/api/contract';

/** The page handles the shortcuts itself, since it must do so in a browser too. The menu only shows them. */
export function buildMenu(send: (command: Events['menu']) => void): Menu {
  const isMac = process.platform === 'darwin';
  const item = (label: string, accelerator: string, command: Events['menu']): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => send(command),
  });
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('&Open…', 'CmdOrCtrl+O', 'open'),
        item('&Save Settings…', 'CmdOrCtrl+S', 'save'),
        item('&Export Settings…', 'CmdOrCtrl+E', 'export'),
        separator,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('&Undo', 'CmdOrCtrl+Z', 'undo'),
        item('&Redo', 'Shift+CmdOrCtrl+Z', 'redo'),
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&View',
      submenu: [
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
  ]);
}
