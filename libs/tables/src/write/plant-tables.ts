import { byId, type Plan, type PlantDefinition, type StateView } from '@shiftloop/plant';
import { DateTime } from 'luxon';
import type { Rows, Value } from './write-table';

const ACTION_FIELDS = [
  'worker',
  'operation',
  'skill',
  'material',
  'machine',
  'hours',
  'quantity',
  'size',
  'job',
];

/** A row for each action of each revision, in the plant's time. */
export function planRows(plans: Plan[], { timeZone, workers }: PlantDefinition): Rows {
  const local = (time: string): string =>
    DateTime.fromISO(time, { zone: timeZone }).toFormat('yyyy-MM-dd HH:mm:ss');
  const names = byId(workers);
  const rows = plans.flatMap(({ id, period, revision, status, actions }) =>
    actions.map((action) => {
      const fields = action as unknown as Record<string, Value>;
      const name =
        'worker' in action && action.worker !== undefined
          ? names.get(action.worker)?.name
          : undefined;
      return [
        id,
        period.shift,
        revision,
        status,
        action.id,
        action.type,
        local(action.from),
        local(action.to),
        name,
        ...ACTION_FIELDS.map((field) => fields[field]),
      ];
    }),
  );
  return [
    [
      'plan',
      'shift',
      'revision',
      'status',
      'action',
      'type',
      'from',
      'to',
      'name',
      ...ACTION_FIELDS,
    ],
    ...rows,
  ];
}

/** Levels, with a row for each worker and a column for each skill. */
export function skillRows({ workers }: StateView, { skills }: PlantDefinition): Rows {
  const rows = workers.map(({ id, name, skills: own }) => [
    id,
    name,
    ...skills.map((skill) => own.find((one) => one.id === skill.id)?.level),
  ]);
  return [['worker', 'name', ...skills.map(({ id }) => id)], ...rows];
}
