import { InvalidArgumentError, Option } from 'commander';

export function numberBetween(
  least: number,
  most: number,
  whole = false,
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(
      `It must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`,
    );
  };
}

export function list(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function listFrom<T extends string>(choices: readonly T[]): (text: string) => T[] {
  return (text) => {
    const items = list(text) as T[];
    if (items.length > 0 && items.every((item) => choices.includes(item))) return items;
    throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
  };
}

/** An option that can also be given as SHIFTLOOP_<ITS_NAME>. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`SHIFTLOOP_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

export function encodingOption(): Option {
  return new Option(
    '--encoding <name>',
    'of a file that is not UTF-8 or UTF-16, such as windows-1250',
  );
}

export function jsonOption(): Option {
  return new Option('--json', 'print JSON instead of tables');
}
