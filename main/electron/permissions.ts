interface Details {
  fileAccessType?: string;
  isDirectory?: boolean;
}

/** Only reading one file that the user has picked, which watching a .hex file needs. Electron 25 does not ask for that. */
export function isPermitted(permission: string, { fileAccessType, isDirectory }: Details): boolean {
  return permission === 'fileSystem' && fileAccessType === 'readable' && !isDirectory;
}
