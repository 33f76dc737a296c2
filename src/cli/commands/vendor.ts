import type { Command } from 'commander';

export function addVendorCommand(program: Command): void {
  program.command('vendor');
}
