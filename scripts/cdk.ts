import { spawnSync } from 'node:child_process';

/** Runs the CDK's command on the user's terminal, and ends this process with its status if it fails. */
export function runCdk(args: string[], env: NodeJS.ProcessEnv = process.env): void {
  const { status, error } = spawnSync('cdk', args, { stdio: 'inherit', env });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}
