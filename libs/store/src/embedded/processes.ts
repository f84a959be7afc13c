import { readdirSync, readFileSync, statSync } from 'node:fs';

const HAS_PROC = process.platform === 'linux';

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** An id can pass to another program, and in a container a killed process may never be reaped. */
export function isPostgres(pid: number): boolean {
  if (!HAS_PROC) return isAlive(pid);
  try {
    return /^\d+ \(postgres\) [^ZX]/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return isAlive(pid);
  }
}

/**
 * Ends the children of a dead server, beside which no new one starts. They are known by their
 * working directory. Where that cannot be seen, they end by themselves after their statement.
 */
export function endOrphansOf(directory: string): void {
  if (!HAS_PROC) return;
  const own = statSync(directory, { bigint: true });
  for (const pid of readdirSync('/proc').map(Number).filter(Boolean).filter(isPostgres)) {
    try {
      const { dev, ino } = statSync(`/proc/${pid}/cwd`, { bigint: true });
      if (dev === own.dev && ino === own.ino) process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended, or is somebody else's.
    }
  }
}
