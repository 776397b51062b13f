import { contextBridge, ipcRenderer, webUtils } from 'electron';
import {
  IPC_CALL,
  IPC_EVENT,
  IPC_OPENED,
  IPC_SAVE,
  makeBridge,
  type OpenedBridge,
  type SaveBridge,
} from '../core/api/bridge';
import type { AppEvent } from '../core/api/contract';

contextBridge.exposeInMainWorld(
  'rf04',
  makeBridge(
    (name, input) => ipcRenderer.invoke(IPC_CALL, name, input),
    // `on` returns ipcRenderer, which must not reach the page.
    (listener) => void ipcRenderer.on(IPC_EVENT, (_, event: AppEvent) => listener(event)),
  ),
);

const opened: OpenedBridge = (file) => {
  // Before Electron 29 the path is on the file. One that the page made has none.
  const path = webUtils ? webUtils.getPathForFile(file) : (file as { path?: string }).path;
  // Of a folder that was picked, the page gets the files.
  const inFolder = file.webkitRelativePath.replace(/^[^/]*/, '');
  if (path) void ipcRenderer.invoke(IPC_OPENED, path.slice(0, path.length - inFolder.length));
};
contextBridge.exposeInMainWorld('rf04Opened', opened);

const save: SaveBridge = (step) => ipcRenderer.invoke(IPC_SAVE, step);
contextBridge.exposeInMainWorld('rf04Save', save);
