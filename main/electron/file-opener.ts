import { app, dialog } from 'electron';
import { dirname } from 'node:path';
import type { AppEndpoint } from '../app/client';
import type { AppWindow } from './app-window';
import { readHandedFile, readHandedFiles } from './handed-files';
import type { RecentFiles } from './recent-files';

/** Takes files to the page in the order that they came, and keeps the recent ones. */
export class FileOpener {
  private queue = Promise.resolve();

  constructor(
    private readonly client: AppEndpoint,
    private readonly window: AppWindow,
    private readonly recent: RecentFiles,
  ) {}

  open(path: string): void {
    this.window.show();
    this.queue = this.queue.then(async () => {
      const data = await readHandedFile(path, this.client);
      this.window.deliver({ name: 'file', data });
      if ('failure' in data) return this.recent.remove(path);
      this.remember(path);
    });
  }

  remember(path: string): void {
    this.recent.add(path);
    app.addRecentDocument(path);
  }

  /** Settings come with any ending, so the dialog has no filter. */
  async choose(): Promise<void> {
    const [latest] = this.recent.paths;
    const { filePaths } = await dialog.showOpenDialog(this.window.show(), {
      title: 'Open settings, firmware, a backup or a recording',
      properties: ['openFile', 'multiSelections'],
      ...(latest && { defaultPath: dirname(latest) }),
    });
    if (filePaths.length < 2) return filePaths.forEach((path) => this.open(path));
    const data = readHandedFiles(filePaths);
    this.window.deliver({ name: 'file', data });
    if (!('failure' in data)) for (const path of filePaths) this.remember(path);
  }

  async chooseFolder(): Promise<void> {
    const { filePaths } = await dialog.showOpenDialog(this.window.show(), {
      title: 'Open a folder of source code',
      properties: ['openDirectory'],
    });
    for (const folder of filePaths) this.open(folder);
  }

  clearRecent(): void {
    this.recent.clear();
    app.clearRecentDocuments();
  }
}
