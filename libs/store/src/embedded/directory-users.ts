import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isOccupied, occupyPort } from './loopback';
import { isAlive } from './processes';

/** A directory has one keeper at most, and any number of guests. `turn` is held to start or stop its server. */
export type Role = 'keeper' | 'guest' | 'turn';

export interface User {
  role: Role;
  pid: number;
  /** Where it expects Postgres. */
  serverPort: number;
}

const MARK = /^(keeper|guest|turn)-(\d+)-(\d+)-(\d+)-(\d+)\.lock$/;
const PATIENCE_MS = 120_000;

/**
 * Who uses a data directory. A lock in Postgres cannot tell, since a crash of Postgres frees it, and
 * Node cannot lock a file. So each user leaves an empty file, whose name holds its process id and a
 * port that it occupies. The file counts while both exist, and only in the directory it was made in.
 */
export class DirectoryUsers {
  private readonly inode: string;

  constructor(private readonly directory: string) {
    this.inode = String(statSync(directory, { bigint: true }).ino);
  }

  /** Returns the way to leave. */
  async enter(role: Role, serverPort = 0): Promise<() => void> {
    const { port, listener } = await occupyPort();
    const name = `${role}-${process.pid}-${port}-${this.inode}-${serverPort}.lock`;
    writeFileSync(join(this.directory, name), '');
    return () => {
      rmSync(join(this.directory, name), { force: true });
      listener.close();
    };
  }

  async inRoles(...roles: Role[]): Promise<User[]> {
    const users: User[] = [];
    for (const name of readdirSync(this.directory)) {
      const [, role, pid, port, inode, serverPort] = MARK.exec(name) ?? [];
      if (!roles.includes(role as Role)) continue;
      if (inode === this.inode && isAlive(Number(pid)) && (await isOccupied(Number(port))))
        users.push({ role: role as Role, pid: Number(pid), serverPort: Number(serverPort) });
      else rmSync(join(this.directory, name), { force: true });
    }
    return users;
  }

  /** Each enters before it looks, so of two who come together at least one sees the other, and steps back. */
  async inTurn<T>(work: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      const leave = await this.enter('turn');
      try {
        const rivals = await this.inRoles('turn');
        if (rivals.length <= 1) return await work();
        if (Date.now() > deadline) {
          const { pid } = rivals.find((rival) => rival.pid !== process.pid) ?? process;
          throw new Error(`process ${pid} is still starting or stopping the embedded Postgres`);
        }
      } finally {
        leave();
      }
      await sleep(20 + 100 * Math.random());
    }
  }
}
