import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { GenerateError } from '../common/diagnostics.js';
import { CONFIG_NAME } from '../config/config-file.js';
import { addGenerateAction } from './commands/generate.js';
import { addInferCommand } from './commands/infer.js';
import { addInitCommand } from './commands/init.js';
import { addInspectCommand } from './commands/inspect.js';
import { addSampleCommand } from './commands/sample.js';
import { addSchemaCommand } from './commands/schema.js';
import { addValidateCommand } from './commands/validate.js';
import { addVendorCommand } from './commands/vendor.js';
import { EXIT, printDiagnostics, UsageError } from './report.js';
import { translateXsdExeArguments } from './xsd-exe/index.js';

const COMMANDS = [
  addInitCommand,
  addInspectCommand,
  addValidateCommand,
  addVendorCommand,
  addInferCommand,
  addSampleCommand,
  addSchemaCommand,
];

const EPILOGUE = `
Examples:
  xsd-ts order.xsd                 writes generated/order/
  xsd-ts service.wsdl -o src/soap  writes src/soap/
  xsd-ts                           builds every target in ${CONFIG_NAME}
  xsd-ts --check                   fails where that would change a file

Exit codes: 0 done, 1 faults in the input or stale output, 2 wrong usage.`;

function createProgram(): Command {
  const manifest = createRequire(import.meta.url)('xsd-ts/package.json') as { version: string; description: string };
  // Commands inherit these settings, so they come first.
  const program = new Command('xsd-ts')
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the options.');
  for (const add of COMMANDS) add(program);
  addGenerateAction(program);
  return program
    .description(manifest.description)
    .usage('[options] [inputs...]\n       xsd-ts <command> [options]')
    .version(manifest.version, '-v, --version', 'Print the version')
    .helpOption('-h, --help', 'Print this help')
    .helpCommand('help [command]', 'Print the help of a command')
    .addHelpText('after', EPILOGUE);
}

/** A reader that stops early, as `head` does, is no fault. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}

/** Returns the exit code. A command that finds faults without throwing sets `process.exitCode`. */
export async function main(args: readonly string[]): Promise<number> {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', ignoreClosedPipe);
  try {
    const program = createProgram();
    await program.parseAsync(translateXsdExeArguments(args, program), { from: 'user' });
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    // Commander has printed its own message.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    if (!(error instanceof GenerateError || error instanceof UsageError)) throw error;
    printDiagnostics(error.diagnostics);
    return error instanceof UsageError ? EXIT.usage : EXIT.faults;
  }
}
