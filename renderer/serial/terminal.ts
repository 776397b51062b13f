/** The package is CommonJS, whose names do not survive being loaded on demand. */
export { Terminal } from '@xterm/headless';
