import type { Period } from '../calendar/calendar';
import { dutyOf } from '../calendar/roster';
import { groupBy } from '../collections';
import { FOREVER } from '../time/instant';
import { type Interval, subtract } from '../time/intervals';
import type { Absence, Downtime, Outages, PlantState } from './plant-state';

/** When people and machines can work, as far as a state knows. */
export class Availability {
  private readonly absences: Map<string, Absence[]>;
  private readonly downtimes: Map<string, Downtime[]>;

  constructor(private readonly state: PlantState) {
    const standing = ({ cancelled }: { cancelled: boolean }): boolean => !cancelled;
    this.absences = groupBy([...state.absences.values()].filter(standing), ({ worker }) => worker);
    this.downtimes = groupBy(
      [...state.downtimes.values()].filter(standing),
      ({ machine }) => machine,
    );
  }

  absencesOf(worker: string): Interval[] {
    return this.absences.get(worker) ?? [];
  }

  plannedDowntimeOf(machine: string): Interval[] {
    return this.downtimes.get(machine) ?? [];
  }

  outagesOf(id: string): Interval[] {
    const machine = this.state.machines.get(id);
    if (!machine) return [];
    return [...this.plannedDowntimeOf(id), ...machine.recentFailures, ...this.breakdownOf(machine)];
  }

  ofWorker(id: string, period: Period): Interval[] {
    const worker = this.state.workers.get(id);
    if (!worker?.employed) return [];
    return subtract(dutyOf(this.state.definition, worker.pattern, period), this.absencesOf(id));
  }

  ofMachine(id: string, { from, to }: Period): Interval[] {
    return subtract([{ from, to }], this.outagesOf(id));
  }

  /** When a supplier can deliver again: now or earlier if it is not out. */
  supplierBack(id?: string): number {
    const supplier = id === undefined ? undefined : this.state.suppliers.get(id);
    return (supplier && this.breakdownOf(supplier)[0]?.to) ?? -FOREVER;
  }

  private breakdownOf({ failure }: Outages): Interval[] {
    if (!failure) return [];
    const { since, expectedBack = FOREVER } = failure;
    // An estimate that has passed without a repair says nothing any more.
    return [{ from: since, to: expectedBack > this.state.time ? expectedBack : FOREVER }];
  }
}
