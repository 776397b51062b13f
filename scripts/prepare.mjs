/** Builds dist/ for `npm pack` and for an install from a git URL. Plain JavaScript, since tsx may not be installed. */
import { execSync } from 'node:child_process';
import process from 'node:process';

// npm also runs this after every install in a checkout, where each script builds for itself.
if (process.env.npm_command !== 'ci') execSync('npm run --silent build', { stdio: ['ignore', 2, 2] });
