import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Events } from '../../core/api/contract';

export interface MenuActions {
  send(command: Events['menu']): void;
  chooseFile(): void;
  chooseFolder(): void;
  openFile(path: string): void;
  clearRecent(): void;
  showAbout(): void;
}

export function buildMenu(actions: MenuActions, recentPaths: string[]): Menu {
  const isMac = process.platform === 'darwin';
  // The page handles these shortcuts itself, since it must do so in a browser too. The menu shows them,
  // and on macOS also gets any that the page has not claimed.
  const item = (label: string, accelerator: string, command: Events['menu']): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => actions.send(command),
  });
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const recent = recentPaths.map((path) => ({
    // A single ampersand would mark a shortcut.
    label: path.replaceAll('&', '&&'),
    click: () => actions.openFile(path),
  }));
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        { label: '&Open…', accelerator: 'CmdOrCtrl+O', click: actions.chooseFile },
        { label: 'Open &Folder…', click: actions.chooseFolder },
        {
          label: 'Open &Recent',
          enabled: recent.length > 0,
          submenu: [...recent, separator, { label: '&Clear the List', click: actions.clearRecent }],
        },
        separator,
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
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        item('&Manual', 'F1', 'manual'),
        item('&Keyboard Shortcuts', 'CmdOrCtrl+/', 'shortcuts'),
        separator,
        { label: '&About RF04 Studio', click: actions.showAbout },
      ],
    },
  ]);
}
