import type { Command } from 'commander';

export function addInferCommand(program: Command): void {
  program.command('infer');
}
