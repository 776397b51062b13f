/** What opening a file takes, which is loaded when the first one is opened. */
export { NoSettingsError } from '../../core/settings/import/import';
export { filesWorthTrying, importAmong } from '../../core/settings/import/several-files';
