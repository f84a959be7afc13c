import { execFileSync } from 'node:child_process';

/** Runs a script in a process of its own, so that its peak memory is its own. It prints JSON. */
export function isolated<T>(script: string, ...args: string[]): T {
  const output = execFileSync(process.execPath, [script, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output) as T;
}

export function peakMegabytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}
