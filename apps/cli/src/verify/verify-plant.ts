import type { INestApplicationContext } from '@nestjs/common';
import { checkPlan } from '@shiftloop/planning';
import { canonicalJson, formatInstant, parseInstant } from '@shiftloop/plant';
import { EventLog, type Head, Snapshots, StateReader } from '@shiftloop/store';

export interface Verdict {
  plant: string;
  position: number;
  snapshots: number;
  plans: number;
  faults: string[];
}

export async function verifyPlant(
  services: INestApplicationContext,
  plant: string,
): Promise<Verdict> {
  const log = services.get(EventLog);
  const head = await log.head(plant);
  const verdict: Verdict = { plant, position: head.position, snapshots: 0, plans: 0, faults: [] };
  const missing = head.position - (await log.count(plant, head.position));
  if (missing > 0) verdict.faults.push(`${missing} position(s) are missing from the log`);
  await verifySnapshots(services, head, verdict);
  // Plans are checked against states that are read through the snapshots.
  if (verdict.faults.length === 0) await verifyPlans(services, head, verdict);
  return verdict;
}

/** Folds the whole log afresh, and compares it with each stored state on the way. */
async function verifySnapshots(
  services: INestApplicationContext,
  head: Head,
  verdict: Verdict,
): Promise<void> {
  const states = services.get(StateReader);
  const snapshots = services.get(Snapshots);
  const fresh = await states.initial(verdict.plant, head);
  for (const time of await snapshots.times(verdict.plant)) {
    const stored = await snapshots.latest(verdict.plant, time, head.position);
    // A service that is running meanwhile may have replaced it.
    if (stored?.time !== time) continue;
    verdict.snapshots++;
    if (canonicalJson(stored) !== canonicalJson(await states.fold(fresh, head, time))) {
      verdict.faults.push(
        `the stored state at ${formatInstant(time)} differs from the log: run shiftloop rebuild`,
      );
    }
  }
}

async function verifyPlans(
  services: INestApplicationContext,
  head: Head,
  verdict: Verdict,
): Promise<void> {
  for await (const { data: plan, position } of services.get(EventLog).plans(verdict.plant)) {
    if (position > head.position) return;
    const { state } = await services
      .get(StateReader)
      .read(verdict.plant, { at: parseInstant(plan.at), position: plan.position });
    verdict.plans++;
    verdict.faults.push(...checkPlan(state, plan.actions, parseInstant(plan.from)));
  }
}
