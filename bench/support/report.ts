import { formatNumber, print, table } from '../../apps/cli/src/output/terminal';

export interface Target {
  name: string;
  measured: number;
  relation: '>=' | '<=';
  limit: number;
}

export function printTable(
  title: string,
  head: string[],
  rows: (string | number | undefined)[][],
): void {
  print(`\n${title}\n${table(head, rows)}`);
}

/** A missed target makes the run end with status 1. */
export function printTargets(targets: Target[]): void {
  const rows = targets.map(({ name, measured, relation, limit }) => {
    const met = relation === '>=' ? measured >= limit : measured <= limit;
    if (!met) process.exitCode = 1;
    return [
      name,
      Number(measured.toPrecision(3)).toString(),
      `${relation} ${formatNumber(limit)}`,
      met ? 'met' : 'MISSED',
    ];
  });
  printTable('Targets', ['', 'Measured', 'Target', ''], rows);
}

export function atMost(name: string, measured: number, limit: number): Target {
  return { name, measured, relation: '<=', limit };
}
