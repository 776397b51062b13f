import { CommanderError } from 'commander';
import { describeFailure, reportFailure } from '../../core/errors';
import { note } from './output';
import { buildProgram } from './program';
import { watchOutput } from './stop';

const EXIT = { job: 1, input: 2 };

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has already printed the help or the complaint.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.input;
    return;
  }
  const failure = reportFailure(error);
  note(describeFailure(error));
  if (failure.kind === 'job' && process.argv.includes('--json'))
    process.stdout.write(`${JSON.stringify({ error: failure })}\n`);
  process.exitCode = EXIT[failure.kind];
}

watchOutput();
buildProgram().parseAsync().catch(fail);
