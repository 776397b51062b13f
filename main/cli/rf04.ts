import { parentPort, workerData } from 'node:worker_threads';
import { failJob } from './output/print';
import { watchOutput } from './output/stdout';
import { runCommand } from './run';
import { closeLostTerminal } from './setup/stop';

// A sweep's threads run this same program, whose bytecode is saved.
if (workerData?.sweep) {
  void import('./commands/sweep').then(({ servePoints }) => servePoints(workerData.sweep, parentPort!));
} else {
  process.on('exit', closeLostTerminal);
  watchOutput(failJob);
  void runCommand(process.argv.slice(2));
}
