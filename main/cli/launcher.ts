#!/usr/bin/env node
/** Starts `rf04` from bytecode that the build has saved, since compiling the source would take longer than a short command. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

// Reading the whole program takes longer than `calc` itself, so that has a copy without the other commands.
const filename = join(__dirname, process.argv[2] === 'calc' ? 'calc.js' : 'commands.js');
const cache = `${filename}.cache`;
// V8 passes over bytecode that another version has made.
const script = new Script(`(function (require, __dirname) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.RF04_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, __dirname);
