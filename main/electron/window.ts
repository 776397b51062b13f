import { app, BrowserWindow, nativeTheme } from 'electron';
import { join } from 'node:path';
import { DIST_FOLDER } from '../paths';
import { PAGE_URL } from './page-protocol';

export function loadPage(window: BrowserWindow): void {
  // It only fails when the window closes or its page crashes meanwhile.
  window.loadURL(PAGE_URL).catch(() => {});
}

/** It stays hidden until it has been put in its place. */
export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    show: false,
    width: 1360,
    height: 880,
    minWidth: 640,
    minHeight: 480,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f3f4f6',
    webPreferences: {
      preload: join(DIST_FOLDER, 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      devTools: !app.isPackaged,
      spellcheck: false,
    },
  });
  loadPage(window);
  return window;
}
