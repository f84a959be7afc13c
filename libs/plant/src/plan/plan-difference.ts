import { keyOf, tidy } from '../collections';
import { Field } from '../schema/field';
import { anyNumber, listOf, shape } from '../schema/kinds';
import { type Action, anyAction } from './action';
import { Shortfall } from './outlook';
import { Costs, type Plan } from './plan';

export class PlanDifference {
  @Field(listOf(anyAction)) added!: Action[];
  @Field(listOf(anyAction), 'Those that were over by the later plan do not count')
  removed!: Action[];
  @Field(anyNumber, 'Later less earlier') objective!: number;
  @Field(shape(Costs)) costs!: Costs;
  @Field(listOf(shape(Shortfall)), 'New or larger') shortfallsAdded!: Shortfall[];
  @Field(listOf(shape(Shortfall)), 'Gone or smaller, as they were') shortfallsEased!: Shortfall[];
}

/** Compares what the plans say, not their ids, so it also serves for two plans of one moment. */
export function differenceOf(earlier: Plan, later: Plan): PlanDifference {
  const identity = (action: Action): string => {
    const { type, worker, job, operation, machine, skill, material, size, quantity } =
      action as unknown as Record<string, string | undefined>;
    const from = action.from < later.from ? later.from : action.from;
    return keyOf(
      type,
      worker,
      job,
      operation,
      machine,
      skill,
      material,
      size,
      material && quantity,
      from,
      action.to,
    );
  };
  const without = (actions: Action[], others: Action[]): Action[] => {
    const known = new Set(others.map(identity));
    return actions.filter((action) => action.to > later.from && !known.has(identity(action)));
  };
  const beyond = ({ shortfalls }: Plan, other: Plan): Shortfall[] => {
    const ends = [other.period, ...other.outlook].map(({ to }) => to);
    const backlogs = new Map(other.stock.map(({ material, backlog }) => [material, backlog]));
    return shortfalls.filter(
      ({ material, to, quantity }) =>
        to > later.from && quantity > (backlogs.get(material)?.[ends.indexOf(to)] ?? 0) + 1e-3,
    );
  };
  const costs = { ...later.costs };
  for (const part of Object.keys(costs) as (keyof Costs)[])
    costs[part] = tidy(costs[part] - earlier.costs[part]);
  return {
    added: without(later.actions, earlier.actions),
    removed: without(earlier.actions, later.actions),
    objective: tidy(later.objective - earlier.objective),
    costs,
    shortfallsAdded: beyond(later, earlier),
    shortfallsEased: beyond(earlier, later),
  };
}
