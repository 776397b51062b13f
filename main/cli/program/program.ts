import { Command, Option } from 'commander';
import { parseChip } from '../../../core/radio/chips';
import { QUANTITIES } from '../../../core/units/quantity';
import { version } from '../../../package.json';
import { writeOutput } from '../output/stdout';
import { addAirCommands } from './air-commands';
import { leaf, withBoardOptions, withLibraryOption, withSetOptions } from './common-options';
import { addExportCommands } from './export-commands';
import { addFirmwareCommands } from './firmware-commands';
import { integer, quantity, withChipOptions, withRadioOptions } from './radio-options';
import { addSignalCommands } from './signal-commands';

/** For commands that only read a file, where neither option has a fixed default. */
function withFileOptions(command: Command): Command {
  return command
    .option('--chip <chip>', 'the chip, if the file does not say', parseChip)
    .option('--crystal <frequency>', 'the crystal, if the file does not say', quantity(QUANTITIES.crystal));
}

/** Commander would call an option that belongs after the missing word unknown. */
function nameChoices(group: Command): void {
  const choices = group.commands.map((command) => command.name()).join(', ');
  Object.assign(group, {
    unknownOption: () => group.error(`error: "${group.name()}" needs one of these first: ${choices}.`),
  });
}

/** Each command's code is loaded only when it runs, so that the quick ones stay quick. */
export function buildProgram(): Command {
  const program = new Command('rf04')
    .description(
      'Tools for the CC1100, CC1101, CC1150, CC2500 and CC2550 radios, on a SmartRF04EB or an Arduino.',
    )
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ writeOut: writeOutput })
    .exitOverride();

  withBoardOptions(withChipOptions(leaf(program, 'boards', 'list boards, with chip and firmware'))).action(
    async (options) => (await import('../commands/boards')).listBoards(options),
  );

  leaf(program, 'ports', 'list serial ports, without opening any').action(async (options) =>
    (await import('../commands/ports')).ports(options),
  );

  withBoardOptions(withChipOptions(leaf(program, 'doctor', 'say why a board does not work, and the remedy')))
    .option('--buttons-held', 'the board was switched on with S1 and the joystick held')
    .option('-o, --output <file>', 'write a report of descriptors and probe results')
    .action(async (options) => (await import('../commands/doctor')).doctor(options));

  withBoardOptions(
    withChipOptions(leaf(program, 'selftest', 'hold what this project has inferred against your board')),
  )
    .option(
      '--frequency <frequency>',
      'where to listen, and to send (default: 868.3MHz, or 2433MHz)',
      quantity(QUANTITIES.frequency),
    )
    .option('--transmit', 'also send ten packets, at the lowest power')
    .option('-o, --output <file>', 'the report', 'rf04-selftest.json')
    .action(async (options) => (await import('../commands/selftest')).selftest(options));

  withRadioOptions(leaf(program, 'calc', 'turn RF parameters into register values'))
    .option('--name <text>', 'a name for the settings')
    .action(async (options) => (await import('../commands/calc')).calc(options));

  withLibraryOption(
    withFileOptions(leaf(program, 'decode <file>', 'say what a settings file of any format holds')),
  ).action(async (file, options) => (await import('../commands/decode')).decode(file, options));

  withSetOptions(
    withFileOptions(leaf(program, 'check <file>', 'say what is wrong with settings, or with a link')),
  )
    .option('--against <file>', "the receiver's settings; the first file is then the sender's")
    .option('--against-set <number>', 'which set in that file', integer('number of the set', 1, 100_000))
    .action(async (file, options) => (await import('../commands/check')).check(file, options));

  withSetOptions(withFileOptions(leaf(program, 'convert <file>', 'export a settings file in another format')))
    .option(
      '--to <format>',
      'json, xml, defines, struct, calls, pairs, radiolib, smartrc, flipper, esphome, csv or template',
    )
    .option('--template <template>', 'a template file, or one line such as "@RN@ = 0x@VH@"')
    .option('-o, --output <file>', 'the file to write (default: standard output)')
    .action(async (file, options) => (await import('../commands/convert')).convert(file, options));

  const registers = program.command('registers').description("read or write a board's radio");
  withBoardOptions(withChipOptions(leaf(registers, 'read', "print the radio's settings"))).action(
    async (options) => (await import('../commands/registers')).readRegisters(options),
  );
  withBoardOptions(
    withSetOptions(
      withChipOptions(
        leaf(registers, 'write <file>', 'write a settings file to the radio, and read it back'),
      ),
    ),
  ).action(async (file, options) => (await import('../commands/registers')).writeRegisters(file, options));

  addFirmwareCommands(program);
  addAirCommands(program);
  addSignalCommands(program);
  addExportCommands(program);

  leaf(program, 'run <scenario>', 'run emulated boards through a YAML script')
    .addOption(new Option('--emulate', 'scenarios always are').hideHelp())
    .action(async (file, options) => (await import('../commands/run')).run(file, options));

  leaf(program, 'serve', 'show the interface in a browser, on loopback')
    .option('--port <number>', 'the port; 0 takes a free one', integer('port', 0, 65535), 0)
    .action(async (options) => (await import('../commands/serve')).serve(options));

  program.commands.filter(({ commands }) => commands.length).forEach(nameChoices);
  return program;
}
