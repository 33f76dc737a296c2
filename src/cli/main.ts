import path from 'node:path';
import { Command } from 'commander';
import { GenerateError } from '../diagnostics.js';
import { generate } from '../generate.js';
import { addInferCommand } from './commands/infer.js';
import { addInspectCommand } from './commands/inspect.js';
import { addSampleCommand } from './commands/sample.js';
import { addSchemaCommand } from './commands/schema.js';
import { addValidateCommand } from './commands/validate.js';
import { addVendorCommand } from './commands/vendor.js';
import { printDiagnostics, UsageError } from './report.js';
import { translateXsdExeArguments } from './xsd-exe.js';

/** Returns the exit code. A command that finds faults without throwing sets `process.exitCode`. */
export async function main(args: readonly string[]): Promise<number> {
  const program = new Command('xsd-ts')
    .enablePositionalOptions()
    .argument('<inputs...>')
    .option('-o, --out-dir <folder>')
    .option('--catalog <file>')
    .option('--no-format')
    .action(async (inputs: string[], options: { outDir?: string }) => {
      const outDir = options.outDir ?? path.join('generated', path.parse(inputs[0]!).name);
      printDiagnostics((await generate({ ...options, inputs, outDir })).warnings);
    });
  for (const add of [
    addInferCommand,
    addSampleCommand,
    addSchemaCommand,
    addValidateCommand,
    addInspectCommand,
    addVendorCommand,
  ])
    add(program);
  try {
    await program.parseAsync(translateXsdExeArguments(args), { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof GenerateError) printDiagnostics(error.diagnostics);
    else if (error instanceof UsageError) console.error(error.message);
    else throw error;
    return error instanceof UsageError ? 2 : 1;
  }
}
