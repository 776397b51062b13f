import { app, type BrowserWindow, dialog } from 'electron';

export function showAbout(window: BrowserWindow, dataFolder: string): void {
  const { electron, chrome, node } = process.versions;
  void dialog.showMessageBox(window, {
    title: `About ${app.name}`,
    message: `${app.name} ${app.getVersion()}`,
    detail: [
      'For the SmartRF04EB and the CC1100 family of radios. Not affiliated with Texas Instruments. MIT licence.',
      `Electron ${electron}, Chromium ${chrome}, Node ${node}`,
      `Your data is in ${dataFolder}`,
    ].join('\n\n'),
    buttons: ['Close'],
  });
}
