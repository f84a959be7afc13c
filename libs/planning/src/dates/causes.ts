import {
  HOUR,
  type Interval,
  overlap,
  type Shortfall,
  show,
  subtract,
  tidy,
} from '@shiftloop/plant';
import type { Step } from '../problem/book/book';
import type { Material, Resource, Skill } from '../problem/problem';

export type Cause = Pick<Shortfall, 'limit' | 'skill' | 'machines' | 'input' | 'reason' | 'remedy'>;

const MOST_NAMED = 5;

export const NO_MAKER: Cause = {
  limit: 'operation',
  reason: 'no operation makes it',
  remedy: 'have it delivered, or add an operation that makes it',
};

export const TOO_DEAR: Cause = {
  limit: 'cost',
  reason: 'making more then would cost more than it saves, or does not fit the timetable',
  remedy: 'raise its backlogCost, or agree a later date',
};

export const NO_CAPACITY: Cause = {
  limit: 'hours',
  reason: 'capacityHours is used up',
  remedy: 'raise capacityHours',
};

/** Limits that bind together: lifting only one of them would not help. */
export function together(causes: Cause[]): Cause & Pick<Shortfall, 'limits'> {
  return {
    ...causes.reduceRight((later, cause) => ({ ...later, ...cause })),
    limits: [...new Set(causes.map(({ limit }) => limit))],
    reason: causes.map(({ reason }) => reason).join(', and '),
    remedy: causes.map(({ remedy }) => remedy).join('; and '),
  };
}

function named(resources: Resource[]): { names: string; are: string } {
  return {
    names:
      resources
        .slice(0, MOST_NAMED)
        .map(({ id }) => show(id))
        .join(', ') + (resources.length > MOST_NAMED ? ' and others' : ''),
    are: resources.length > 1 ? 'are' : 'is',
  };
}

export function isOutDuring({ outages }: Resource, time: Interval): boolean {
  return outages.some((outage) => overlap(outage, time));
}

/** Those that are down for all of some time are just "down". */
export function machinesDown(machines: Resource[], time: Interval): Cause {
  const { names, are } = named(machines);
  const isThroughout = machines.every(({ outages }) => subtract([time], outages).length === 0);
  return {
    limit: 'machine',
    machines: machines.map(({ id }) => id),
    reason: `${names} ${are} down${isThroughout ? '' : ' for part of the time'}`,
    remedy: `get ${names} running${isThroughout ? '' : ' sooner'}`,
  };
}

export function machinesBooked(machines: Resource[]): Cause {
  const { names, are } = named(machines);
  return {
    limit: 'machine',
    machines: machines.map(({ id }) => id),
    reason: `${names} ${are} fully booked`,
    remedy: `add a machine beside ${names}`,
  };
}

function ofSkill(
  { id }: Skill,
  reason: (who: string) => string,
  remedy = (who: string): string => `bring in somebody${who}`,
): Cause {
  const who = id === undefined ? '' : ` certified in ${show(id)}`;
  return {
    ...(id === undefined ? { limit: 'hours' } : { limit: 'skill', skill: id }),
    reason: reason(who),
    remedy: remedy(who),
  };
}

export function nobodyAtWork(skill: Skill): Cause {
  return ofSkill(skill, (who) => `nobody${who} is at work`);
}

export function peopleBooked(skill: Skill): Cause {
  return ofSkill(skill, (who) => `everybody${who} is fully booked`);
}

export function peopleAbsent(skill: Skill, workers: Resource[]): Cause {
  const { names, are } = named(workers);
  return ofSkill(
    skill,
    (who) => `${names}${who && `,${who},`} ${are} absent`,
    (who) => `bring in somebody${who} as a stand-in`,
  );
}

export function teamTooSmall(skill: Skill, { id, people }: Pick<Step, 'id' | 'people'>): Cause {
  return ofSkill(skill, (who) => `${show(id)} needs ${people} people${who} at once`);
}

export function outsideWork({ id, outside }: Pick<Step, 'id' | 'outside'>, isOut: boolean): Cause {
  const { supplier, days } = outside!;
  return isOut
    ? {
        limit: 'operation',
        reason: `${show(supplier)}, who does ${show(id)}, is out`,
        remedy: `have ${show(id)} done elsewhere`,
      }
    : {
        limit: 'operation',
        reason: `${show(id)} takes ${days} days outside`,
        remedy: `have ${show(id)} done sooner`,
      };
}

/** Time that no more people or machines would save. */
export function takesTime(step: Pick<Step, 'id' | 'outside' | 'waitMs' | 'lot' | 'rate'>): Cause {
  const { id, outside, waitMs, lot, rate } = step;
  if (outside) return outsideWork(step, false);
  return waitMs > 0
    ? {
        limit: 'operation',
        reason: `the output of ${show(id)} has to wait ${tidy(waitMs / HOUR)} hours`,
        remedy: 'agree a later date',
      }
    : {
        limit: 'operation',
        reason: `its steps follow each other, and ${show(id)} takes ${tidy(lot / rate)} hours before anything moves on`,
        remedy: 'agree a later date',
      };
}

export function inputUsedUp({ id }: Material): Cause {
  return {
    limit: 'material',
    input: id,
    reason: `the input ${show(id)} is used up`,
    remedy: `get more ${show(id)}`,
  };
}

/** Why there is too little of something that the plant does not make. `hasDelivery`: one comes, but later. */
export function notSupplied(material: Material, hasDelivery: boolean): Cause {
  const { id, outage, leadDays, purchaseLimit } = material;
  const because = (reason: string, remedy: string): Cause => ({
    limit: 'material',
    input: id,
    reason,
    remedy,
  });
  if (outage)
    return because(
      `${show(outage.supplier)}, the supplier of ${show(id)}, is out`,
      `get ${show(id)} elsewhere`,
    );
  if (hasDelivery)
    return because(
      `the delivery of ${show(id)} comes too late`,
      `have ${show(id)} delivered sooner`,
    );
  if (purchaseLimit > 0 && leadDays > 0)
    return because(
      `${show(id)} takes ${leadDays} days to arrive`,
      `have ${show(id)} delivered sooner`,
    );
  return purchaseLimit > 0
    ? because(`the maxPurchase of ${show(id)} is used up`, `raise the maxPurchase of ${show(id)}`)
    : inputUsedUp(material);
}

/** An input that is short for a reason of its own. */
export function upstream(input: Material, root: Cause): Cause {
  const own = inputUsedUp(input);
  return root.input === own.input
    ? root
    : {
        ...own,
        reason: `${own.reason} as ${root.reason}`,
        remedy: `${own.remedy}, or ${root.remedy}`,
      };
}
