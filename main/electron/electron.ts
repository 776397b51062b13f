import { app, BrowserWindow, ipcMain, Menu, nativeTheme } from 'electron';
import { join } from 'node:path';
import { IPC_CALL, IPC_EVENT } from '../../core/api/bridge';
import type { StudioEvent } from '../../core/api/contract';
import { DIST_FOLDER, PAGE_FOLDER } from '../paths';
import { StudioClient } from '../studio/client';
import { buildMenu } from './menu';

function openWindow(studio: StudioClient): void {
  const window = new BrowserWindow({
    width: 1360,
    height: 880,
    minWidth: 1100,
    minHeight: 660,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f3f4f6',
    webPreferences: {
      preload: join(DIST_FOLDER, 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  const page = window.webContents;
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-navigate', (event) => event.preventDefault());
  page.session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));

  ipcMain.handle(IPC_CALL, (event, name: unknown, input: unknown) => {
    if (event.senderFrame !== page.mainFrame) throw new Error('Only the window may call the studio.');
    return studio.call(name, input);
  });
  const send = (event: StudioEvent): void => page.send(IPC_EVENT, event);
  window.on('close', studio.subscribe(send));

  Menu.setApplicationMenu(
    buildMenu((command) => {
      // A page may only open a file dialog in answer to a user's gesture, and choosing from the menu is one.
      void page.executeJavaScript('undefined', true).then(() => send({ name: 'menu', data: command }));
    }),
  );
  void window.loadFile(join(PAGE_FOLDER, 'index.html'));
}

const studio = new StudioClient(process.env.RF04_DATA_DIR ?? app.getPath('userData'));

void app.whenReady().then(() => openWindow(studio));
app.on('window-all-closed', () => app.quit());
app.on('will-quit', (event) => {
  event.preventDefault();
  void studio.close().finally(() => app.exit());
});
