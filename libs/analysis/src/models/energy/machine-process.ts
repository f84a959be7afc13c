import { Field, kinds } from '@shiftloop/plant';
import { range } from '../../engines/numbers';
import type { Activity, Policy, Process } from '../../engines/process';

export class CostsFile {
  @Field(kinds.amount) on!: number;
  @Field(kinds.amount) idle!: number;
  @Field(kinds.amount) warmUp!: number;
  @Field(kinds.amount) off = 0;
  @Field(kinds.amount) holding!: number;
  @Field(kinds.amount) start = 0;
  @Field(kinds.amount) lostSale!: number;
}

const variation = kinds.number(0, 5);

export class VariationFile {
  @Field(variation) demand = 1;
  @Field(variation) production = 1;
  @Field(variation) warmUp = 1;
}

export interface Machine {
  demand: number;
  production: number;
  warmUp: number;
  costs: CostsFile;
  variation?: VariationFile;
}

/** It stops at a stock. With `restartAt` it is then off until the stock has fallen to that, and otherwise idle. */
export interface Thresholds {
  stopAt: number;
  restartAt?: number;
}

export const NEVER_ON: Thresholds = { stopAt: 0, restartAt: -1 };

const MODES = ['idle', 'on', 'off', 'warmUp'] as const;
const [IDLE, ON, OFF, WARM_UP] = [0, 1, 2, 3];
const DEMAND = 0;

/** A state is the stock and the mode. A machine that is on counts as idle until it is decided to go on. */
export function machineProcess(
  { costs, variation, ...rates }: Machine,
  mostStock: number,
): Process {
  return {
    start: [0, IDLE],
    options(state) {
      const [stock, mode] = state as [number, number];
      if (mode === WARM_UP) return [state];
      const others = mode === OFF ? [WARM_UP] : stock < mostStock ? [ON, OFF] : [OFF];
      return [state, ...others.map((other) => [stock, other])];
    },
    activities(state) {
      const [stock, mode] = state as [number, number];
      const activities: Activity[] = [
        {
          id: DEMAND,
          rate: rates.demand,
          variation: variation?.demand,
          next: [Math.max(0, stock - 1), mode === ON ? IDLE : mode],
          counts: stock === 0 ? 'lostSale' : undefined,
        },
      ];
      if (mode === ON)
        activities.push({
          id: 1,
          rate: rates.production,
          variation: variation?.production,
          next: [stock + 1, IDLE],
        });
      if (mode === WARM_UP)
        activities.push({
          id: 2,
          rate: rates.warmUp,
          variation: variation?.warmUp,
          next: [stock, IDLE],
          counts: 'start',
        });
      return activities;
    },
    levels: ([stock, mode]) => ({ holding: stock!, [MODES[mode!]!]: 1 }),
    worth: Object.fromEntries(Object.entries({ ...costs }).map(([name, cost]) => [name, -cost])),
    // Unless demand is exponential, the time since the last tells when the next will come.
    views: (state, ages) =>
      (variation?.demand ?? 1) === 1
        ? [state]
        : [state, [...state, Math.min(3, Math.floor(2 * ages(DEMAND)))]],
  };
}

export function byThresholds({ stopAt, restartAt }: Thresholds): Policy {
  return ([stock, mode]) => {
    if (mode === IDLE) return [stock!, stock! < stopAt ? ON : restartAt === undefined ? IDLE : OFF];
    return [stock!, mode === OFF && stock! > (restartAt ?? Infinity) ? OFF : WARM_UP];
  };
}

export function thresholdsOf(policy: Policy, mostStock: number): Thresholds {
  const modeAt = (stock: number, mode: number): number => policy([stock, mode], () => 0)[1]!;
  if (modeAt(0, OFF) === OFF) return NEVER_ON;
  const stopAt = range(mostStock + 1).find((stock) => modeAt(stock, IDLE) !== ON)!;
  if (modeAt(stopAt, IDLE) === IDLE) return { stopAt };
  return {
    stopAt,
    restartAt: range(stopAt + 1).findLast((stock) => modeAt(stock, OFF) === WARM_UP),
  };
}
