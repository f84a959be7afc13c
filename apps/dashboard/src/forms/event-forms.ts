import type { InputEvent } from '../api/client';
import type { Plant } from '../frame/plant';
import { choices, type Field, type Values } from './fields';

/** One kind of event as a form, for a report and for a what-if alike. */
export interface EventForm {
  noun: string;
  title: string;
  fields(plant: Plant): Field[];
  eventOf(values: Values, plant: Plant, id: string): InputEvent;
}

function workerField({ workers, nameOf }: Plant): Field {
  return { name: 'worker', label: 'Worker', input: workers.map(({ id }) => [id, nameOf(id)]) };
}

function restOfPeriod({ overview: { at, period }, time }: Plant): Field[] {
  return [
    {
      name: 'from',
      label: 'From',
      input: 'datetime-local',
      initial: time.toInput(at < period.from ? period.from : at),
    },
    {
      name: 'to',
      label: 'Until',
      input: 'datetime-local',
      optional: true,
      initial: time.toInput(period.to),
    },
  ];
}

function spanOf({ from, to }: Values, { time }: Plant): { from: string; to?: string } {
  if (to !== undefined && to <= from!) throw new Error('"Until" must be after "From".');
  return { from: time.fromInput(from!), to: to && time.fromInput(to) };
}

export const ABSENCE: EventForm = {
  noun: 'Absence',
  title: 'Report an absence',
  fields: (plant) => [workerField(plant), ...restOfPeriod(plant)],
  eventOf: (values, plant, id) => ({
    type: 'absence.reported',
    data: { absence: id, worker: values.worker!, ...spanOf(values, plant) },
  }),
};

export const BREAKDOWN: EventForm = {
  noun: 'Breakdown',
  title: 'Report a breakdown',
  fields: ({ definition }) => [
    { name: 'machine', label: 'Machine', input: choices(definition.machines) },
    { name: 'expectedBack', label: 'Expected back', input: 'datetime-local', optional: true },
    { name: 'reason', label: 'Reason', input: 'text', optional: true },
  ],
  eventOf: ({ machine, expectedBack, reason }, { time }) => ({
    type: 'machine.failed',
    data: { machine: machine!, expectedBack: expectedBack && time.fromInput(expectedBack), reason },
  }),
};

export const ORDER: EventForm = {
  noun: 'Order',
  title: 'Place an order',
  fields: ({ definition }) => [
    { name: 'material', label: 'Material', input: choices(definition.materials) },
    { name: 'quantity', label: 'Quantity', input: 'number' },
    { name: 'due', label: 'Due', input: 'datetime-local' },
    { name: 'order', label: 'Order number', input: 'text', optional: true },
  ],
  eventOf: ({ order, material, quantity, due }, { time }, id) => ({
    type: 'order.placed',
    data: {
      order: order ?? id,
      material: material!,
      quantity: Number(quantity),
      due: time.fromInput(due!),
    },
  }),
};

/** The value of a pin form's task. */
export function taskValue({ operation, skill }: { operation?: string; skill?: string }): string {
  return JSON.stringify({ operation, skill });
}

export const PIN: EventForm = {
  noun: 'Pin',
  title: 'Pin an assignment',
  fields(plant) {
    const { operations = [], skills = [], machines } = plant.definition;
    const tasks = [
      ...operations
        .filter(({ rate }) => rate)
        .map(({ id }): [string, string] => [taskValue({ operation: id }), id]),
      ...skills.map(({ id }): [string, string] => [taskValue({ skill: id }), `Train: ${id}`]),
    ];
    return [
      workerField(plant),
      {
        name: 'mode',
        label: 'Rule',
        input: [
          ['fix', 'Must do'],
          ['forbid', 'Must not do'],
        ],
        initial: 'fix',
      },
      { name: 'task', label: 'Task', input: tasks },
      ...restOfPeriod(plant),
      { name: 'machine', label: 'Machine', input: choices(machines), optional: true },
    ];
  },
  eventOf(values, plant, id) {
    const task = JSON.parse(values.task!) as { operation?: string; skill?: string };
    const mode = values.mode as 'fix' | 'forbid';
    const machine = mode === 'fix' && task.operation !== undefined ? values.machine : undefined;
    return {
      type: 'pin.placed',
      data: { pin: id, mode, worker: values.worker!, ...task, machine, ...spanOf(values, plant) },
    };
  },
};
