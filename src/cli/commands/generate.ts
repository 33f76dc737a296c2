import { Option, type Command } from 'commander';
import { CONFIG_NAME } from '../../config/config-file.js';
import { OPTIONS } from '../../config/options.js';
import { build, type Settings } from '../build.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { DIAGNOSTIC_FORMATS } from '../report.js';
import type { Request } from '../targets.js';
import { watch } from '../watch.js';

interface RunFlags extends Settings, Pick<Request, 'config'> {
  watch?: boolean;
}

/** What the executable does where no command is named. */
export function addGenerateAction(program: Command): void {
  addFlags(program.argument('[inputs...]', OPTIONS.inputs.description))
    .optionsGroup('Running:')
    .option('--config <file>', `The config to use, by default the nearest ${CONFIG_NAME}`)
    .option('--no-config', 'Ignore any config')
    .option('--check', 'Write nothing, and exit 1 where the output is stale, edited or missing')
    .option('--accept-renames', 'Go on where a name of the earlier output would come to stand for something else')
    .addOption(new Option('--watch', 'Generate again whenever a file that was read changes').conflicts('check'))
    .option('--quiet', 'Print errors only')
    .addOption(
      new Option('--diagnostics <format>', 'How errors and warnings are printed')
        .choices(DIAGNOSTIC_FORMATS)
        .default('text', 'text'),
    )
    .action(async (inputs: string[], flags: RunFlags) => {
      const request = { inputs, flags: optionsFromFlags(program), config: flags.config };
      process.exitCode = await (flags.watch ? watch : build)(request, flags);
    });
}
