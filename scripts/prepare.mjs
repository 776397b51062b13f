/** Builds dist/ for `npm pack` and for an install from a git URL. Plain JavaScript, since tsx may not be installed. */
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import process from 'node:process';

const { npm_command: command, npm_config_global: isGlobal, npm_config_install_links: copies } = process.env;
const hasTools = () => existsSync('node_modules/tsx');
// `npm pack` prints the tarball's name, and nothing else may appear beside it.
const run = (line) => execSync(line, { stdio: ['ignore', process.stderr, process.stderr] });

if (isGlobal && !copies && basename(process.cwd()).startsWith('git-clone')) {
  process.stderr.write('npm would link rf04 to a clone that it then deletes. Add --install-links.\n');
  process.exit(1);
}
// For a global install, npm leaves the clone without its dependencies.
if (isGlobal && !hasTools()) run('npm ci --global=false --include=dev --ignore-scripts --no-audit');
// npm also runs this after installing in a checkout, where every script builds for itself.
const onlyInstalling = command === 'ci' || (command === 'install' && !hasTools());
if (!onlyInstalling) run('npm run build');
