import { app, Menu, session } from 'electron';
import { resolve } from 'node:path';
import { commandIn, runInThread } from './command';
import { declareProtocol, servePage } from './page-protocol';
import { confine, limitPermissions } from './security';
import { createWindow } from './window';

function start(): void {
  declareProtocol();
  // Or Electron would build a default one first.
  Menu.setApplicationMenu(null);
  app.on('web-contents-created', (_, contents) => confine(contents));
  const desktop = app.whenReady().then(async () => {
    limitPermissions(session.defaultSession);
    servePage();
    const window = createWindow();
    // The schemas are slow to set up, so that is done while the page's process starts.
    const { connectDesktop } = await import('./desktop');
    return connectDesktop(window, app.getPath('userData'));
  });

  const show = (argv: string[], folder: string): void => void desktop.then((it) => it.show(argv, folder));
  show(process.argv, process.cwd());
  app.on('second-instance', (_, argv, folder) => show(argv, folder));
  app.on('activate', () => show([], ''));
  // macOS hands over the file that launched the app before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void desktop.then((it) => it.open(path));
  });
  // Without a listener, Electron would quit on macOS too.
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
}

const command = commandIn(process.argv0, process.argv.slice(process.defaultApp ? 2 : 1));
if (command) runInThread(command);
// The lock lies in this folder, so apps with different data can run side by side.
if (process.env.RF04_DATA_DIR) app.setPath('userData', resolve(process.env.RF04_DATA_DIR));
if (app.requestSingleInstanceLock()) start();
else app.exit();
