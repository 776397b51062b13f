import { app, ipcMain, Menu, session } from 'electron';
import { resolve } from 'node:path';
import { IPC_CALL } from '../../core/api/bridge';
import { StudioClient } from '../studio/client';
import { showAbout } from './about';
import { FileOpener } from './file-opener';
import { pathsIn } from './handed-files';
import { buildMenu, type MenuActions } from './menu';
import { declareProtocol, servePage } from './page-protocol';
import { RecentFiles } from './recent-files';
import { checkSender, confine, limitPermissions } from './security';
import { StudioWindow } from './window';

/** Sets up the menu, and returns what opens files. */
function connectMenu(studio: StudioClient, window: StudioWindow, dataFolder: string): FileOpener {
  const update = (): void => Menu.setApplicationMenu(buildMenu(actions, recent.paths));
  const recent = new RecentFiles(dataFolder, (problem) => studio.notify(problem), update);
  const opener = new FileOpener(studio, window, recent);
  const actions: MenuActions = {
    send: (command) => window.send({ name: 'menu', data: command }),
    chooseFile: () => void opener.choose(),
    openFile: (path) => opener.open(path),
    clearRecent: () => opener.clearRecent(),
    showAbout: () => showAbout(window.show(), dataFolder),
  };
  update();
  return opener;
}

function start(dataFolder: string): void {
  const studio = new StudioClient(dataFolder);
  const window = new StudioWindow(dataFolder, (problem) => studio.notify(problem));
  studio.subscribe((event) => window.send(event));
  ipcMain.handle(IPC_CALL, (event, name: unknown, input: unknown) => {
    checkSender(event, window.current?.webContents);
    // The page first asks for the state when it is back as it was left, so a file sent now is not undone by that.
    if (name === 'getState') window.pageIsListening();
    return studio.call(name, input);
  });

  declareProtocol();
  app.on('web-contents-created', (_, contents) => confine(contents));
  const ready = app.whenReady().then(() => {
    limitPermissions(session.defaultSession);
    servePage();
    const opener = connectMenu(studio, window, dataFolder);
    window.show();
    return opener;
  });

  // macOS hands over the file that launched the app before the app is ready.
  const showWith = (paths: string[]): void =>
    void ready.then((opener) => {
      window.show();
      for (const path of paths) opener.open(path);
    });
  const programWords = process.defaultApp ? 2 : 1;
  showWith(pathsIn(process.argv, process.cwd(), programWords));
  app.on('second-instance', (_, argv, folder) => showWith(pathsIn(argv, folder, programWords)));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    showWith([path]);
  });
  app.on('activate', () => showWith([]));

  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void studio.close().finally(() => app.exit());
  });
}

// The lock lies in this folder, so apps with different data can run side by side.
if (process.env.RF04_DATA_DIR) app.setPath('userData', resolve(process.env.RF04_DATA_DIR));
if (app.requestSingleInstanceLock()) start(app.getPath('userData'));
else app.exit();
