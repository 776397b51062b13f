import { CommanderError } from 'commander';
import { describeFailure, reportFailure } from '../../core/common/errors';
import { protectingInputs } from '../storage/inputs';
import { note } from './output/print';
import { writeOutput } from './output/stdout';
import { buildProgram } from './program/program';

const EXIT = { job: 1, input: 2 };

function fail(error: unknown, words: string[]): void {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or the complaint.
    if (error.exitCode !== 0) process.exitCode = EXIT.input;
    return;
  }
  const failure = reportFailure(error);
  note(describeFailure(error));
  if (failure.kind === 'job' && words.includes('--json'))
    writeOutput(`${JSON.stringify({ error: failure })}\n`);
  process.exitCode = EXIT[failure.kind];
}

/** Runs the command that these words after `rf04` ask for, and sets the exit status. */
export async function runCommand(words: string[]): Promise<void> {
  await protectingInputs(note, () => buildProgram().parseAsync(words, { from: 'user' })).catch(
    (error: unknown) => fail(error, words),
  );
}
