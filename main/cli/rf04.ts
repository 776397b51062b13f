import { CommanderError } from 'commander';
import { parentPort, workerData } from 'node:worker_threads';
import { describeFailure, reportFailure } from '../../core/common/errors';
import { protectInputs } from '../storage/inputs';
import { failJob, note } from './output/print';
import { watchOutput, writeOutput } from './output/stdout';
import { buildProgram } from './program/program';
import { closeLostTerminal } from './setup/stop';

const EXIT = { job: 1, input: 2 };

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or the complaint.
    if (error.exitCode !== 0) process.exitCode = EXIT.input;
    return;
  }
  const failure = reportFailure(error);
  note(describeFailure(error));
  if (failure.kind === 'job' && process.argv.includes('--json'))
    writeOutput(`${JSON.stringify({ error: failure })}\n`);
  process.exitCode = EXIT[failure.kind];
}

function runCommand(): void {
  process.on('exit', closeLostTerminal);
  watchOutput(failJob);
  protectInputs(note);
  // Commander would otherwise take Electron for a program without a script.
  buildProgram().parseAsync(process.argv, { from: 'node' }).catch(fail);
}

// A sweep's threads run this same program, whose bytecode is saved.
if (workerData?.sweep)
  void import('./commands/sweep').then(({ servePoints }) => servePoints(workerData.sweep, parentPort!));
else runCommand();
