/** Runs a command in the test's own process, where the emulator is already compiled. A new process spends seconds on that. */
import { runCommand } from '../../main/cli/run';
import { forgetJob } from '../../main/cli/setup/stop';

let queue = Promise.resolve();

async function run(env: NodeJS.ProcessEnv, words: string[]) {
  const chunks = { stdout: [], stderr: [] };
  const before = { ...process.env };
  Object.assign(process.env, env);
  const undo = Object.keys(chunks).map((name) => {
    const { write } = process[name];
    process[name].write = (content) => chunks[name].push(Buffer.from(content)) > 0;
    return () => (process[name].write = write);
  });
  try {
    await runCommand(words);
    const [stdout, stderr] = Object.values(chunks).map((list) => String(Buffer.concat(list)));
    return { status: Number(process.exitCode ?? 0), stdout, stderr, json: () => JSON.parse(stdout) };
  } finally {
    process.exitCode = undefined;
    forgetJob();
    undo.forEach((each) => each());
    for (const name in env) {
      if (name in before) process.env[name] = before[name];
      else delete process.env[name];
    }
  }
}

/** One at a time, since they share the standard streams. */
export function warmCommand(env: NodeJS.ProcessEnv, words: string[]) {
  const outcome = queue.then(() => run(env, words));
  queue = outcome.then(
    () => {},
    () => {},
  );
  return outcome;
}
