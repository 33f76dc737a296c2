import type { Command } from 'commander';

export function addSampleCommand(program: Command): void {
  program.command('sample');
}
