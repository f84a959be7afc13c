import { InvalidInput, show, tidy } from '@shiftloop/plant';
import { type Cell, plain, textOf } from '../../read/sheet';
import { BadValue } from '../../values/bad-value';
import { numberOf } from '../../values/numbers';
import type { Reader } from '../reader';

export type Scale = (cell: Cell, threshold: number) => number;

/** The marks of five steps: none, learning, certified, proficient, able to teach. */
const STEPS = {
  marks: ['0 no n false nein', '', '', '1 x yes y true ja certified ✓ ✔ √ ● ☑ ✅', ''],
  '0-4': ['0', '1', '2', '3', '4'],
  iluo: ['0', 'i', 'l', 'u', 'o'],
  named: [
    'none no untrained nottrained',
    'beginner novice trainee learner learning intraining basic',
    'intermediate competent trained qualified certified',
    'advanced proficient skilled',
    'expert trainer master',
  ],
};
type StepScale = keyof typeof STEPS;

const STATED: Record<StepScale | 'level', string> = {
  marks: 'marks: each is a certificate at step 3 of 4',
  '0-4': '0 to 4: certified from 2',
  iluo: 'ILUO: certified from L',
  named: 'named levels: certified from intermediate or competent',
  level: 'levels from 0 to 1, or percentages',
};

/** For a threshold of 0.6: 0, 0.3, 0.7, 0.85 and 1. */
function levelOfStep(step: number, threshold: number): number {
  return tidy(
    [0, threshold / 2, ...[0.25, 0.625, 1].map((share) => threshold + share * (1 - threshold))][
      step
    ]!,
  );
}

function markOf(cell: Cell): string {
  return /^\d+([.,]0+)?(e\+?0+)?$/i.test(textOf(cell))
    ? String(parseInt(textOf(cell)))
    : /\d/.test(textOf(cell))
      ? textOf(cell)
      : plain(cell) || textOf(cell).replace(/\uFE0F/g, '');
}

function stepOf(scale: StepScale, cell: Cell): number {
  return STEPS[scale].findIndex((marks) => marks.split(' ').includes(markOf(cell)));
}

/** The scale that the user named, or the first that explains most of the marks. It is always stated. */
export function scaleOf(reader: Reader, cells: Cell[]): Scale {
  const { options, notes } = reader.context;
  if (options.scale?.includes('=')) return ownScale(options.scale);
  const filled = cells.filter((cell) => cell !== null && !/^[-–]$/.test(textOf(cell)));
  const fitting = (scale: string): number =>
    filled.filter((cell) =>
      scale === 'level'
        ? /^(0?[.,]\d+|[01]|1[.,]0+|[\d.,]+\s*%)$/.test(textOf(cell))
        : stepOf(scale as StepScale, cell) >= 0,
    ).length;
  const names = Object.keys(STATED) as (keyof typeof STATED)[];
  const name =
    names.find((one) => one === options.scale?.toLowerCase()) ??
    names.reduce((best, other) => (fitting(other) > fitting(best) ? other : best));
  if (options.scale !== undefined && name !== options.scale.toLowerCase())
    throw new InvalidInput([
      `--scale must be one of ${names.join(', ')}, or pairs such as 1=0.3,2=0.7`,
    ]);
  notes.add(`skills were read as ${STATED[name]}; --scale changes that`);

  return (cell, threshold) => {
    const [, percent] = /^([\d.,]+)\s*%$/.exec(textOf(cell)) ?? [];
    const step = name === 'level' ? 0 : stepOf(name, cell);
    const level =
      name !== 'level'
        ? step < 0
          ? NaN
          : levelOfStep(step, threshold)
        : percent
          ? Number(percent.replace(',', '.')) / 100
          : numberOf(cell, reader.decimal);
    if (!(level >= 0 && level <= 1))
      throw new BadValue(
        `${show(textOf(cell))} is not on the scale "${name}": give --scale with pairs such as 1=0.3,2=0.7`,
      );
    return level;
  };
}

function ownScale(pairs: string): Scale {
  const levels = new Map(
    pairs
      .split(',')
      .map((pair) => [markOf(pair.split('=')[0]!.trim()), Number(pair.split('=')[1] || NaN)]),
  );
  if (![...levels.values()].every((level) => level >= 0 && level <= 1))
    throw new InvalidInput([`each level in --scale must be from 0 to 1, as in 1=0.3,2=0.7`]);
  return (cell) => {
    const level = levels.get(markOf(cell)) ?? (markOf(cell) === '0' ? 0 : undefined);
    if (level === undefined) throw new BadValue(`${show(textOf(cell))} is not in --scale`);
    return level;
  };
}
