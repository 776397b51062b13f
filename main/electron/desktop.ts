/** Joins the client, the window, the menu and the files. */
import { type BrowserWindow, ipcMain, Menu } from 'electron';
import { isAbsolute } from 'node:path';
import { IPC_CALL, IPC_OPENED, IPC_SAVE } from '../../core/api/bridge';
import { AppClient } from '../app/client';
import { showAbout } from './about';
import { AppWindow } from './app-window';
import { FileOpener } from './file-opener';
import { FileSaver } from './file-saver';
import { pathsIn } from './handed-files';
import { buildMenu, type MenuActions } from './menu';
import { Quitting } from './quitting';
import { RecentFiles } from './recent-files';
import { askWhereToSave } from './save-dialog';
import { checkSender } from './security';

export interface Desktop {
  /** Shows the window, with the files of a command line that was typed in `folder`. */
  show(argv: string[], folder: string): void;
  open(path: string): void;
}

/** Sets up the menu, and returns what opens files. */
function connectMenu(client: AppClient, window: AppWindow, dataFolder: string): FileOpener {
  const update = (): void => Menu.setApplicationMenu(buildMenu(actions, recent.paths));
  const recent = new RecentFiles(client.folder, update);
  const opener = new FileOpener(client, window, recent);
  const actions: MenuActions = {
    send: (command) => window.send({ name: 'menu', data: command }),
    chooseFile: () => void opener.choose(),
    chooseFolder: () => void opener.chooseFolder(),
    openFile: (path) => opener.open(path),
    clearRecent: () => opener.clearRecent(),
    showAbout: () => showAbout(window.show(), dataFolder),
  };
  update();
  return opener;
}

export function connectDesktop(first: BrowserWindow, dataFolder: string): Desktop {
  const client = new AppClient(dataFolder);
  const saver = new FileSaver((name) => askWhereToSave(window.show(), name));
  const window: AppWindow = new AppWindow(client.folder, () => void saver.abandonAll());
  client.subscribe((event) => window.send(event));
  ipcMain.handle(IPC_CALL, (event, name: unknown, input: unknown) => {
    checkSender(event, window.current?.webContents);
    // The page first asks for the state when it is back as it was left, so a file sent now is not undone by that.
    if (name === 'getState') window.pageIsListening();
    return client.call(name, input);
  });
  ipcMain.handle(IPC_SAVE, (event, step: unknown) => {
    checkSender(event, window.current?.webContents);
    return saver.handle(step);
  });

  const opener = connectMenu(client, window, dataFolder);
  ipcMain.handle(IPC_OPENED, (event, path: unknown) => {
    checkSender(event, window.current?.webContents);
    if (typeof path === 'string' && isAbsolute(path)) opener.remember(path);
  });
  window.adopt(first);
  new Quitting(client, window, () => Promise.allSettled([client.close(), saver.abandonAll()]));
  return {
    show: (argv, folder) => {
      window.show();
      for (const path of pathsIn(argv, folder, process.defaultApp ? 2 : 1)) opener.open(path);
    },
    open: (path) => opener.open(path),
  };
}
