import 'reflect-metadata';
import { Planner, SolverThread } from '@shiftloop/planning';
import type { Plan, Policy } from '@shiftloop/plant';
import { median } from '@shiftloop/simulation';
import { peakMegabytes } from '../support/isolated';
import { subjectState } from './subjects';

export interface Measurement extends Pick<Plan, 'status' | 'objective' | 'bound'> {
  firstMs: number;
  ms: number;
  megabytes: number;
}

async function measure(name: string, repeats: number, policy: Policy): Promise<Measurement> {
  const state = await subjectState(name);
  const thread = new SolverThread();
  await thread.start();
  const plans: Plan[] = [];
  while (plans.length < repeats)
    plans.push(await new Planner(thread).plan(state, { position: 0, revision: 1, policy }));
  await thread.close();
  const { status, objective, bound, solveMs } = plans[0]!;
  return {
    status,
    objective,
    bound,
    firstMs: solveMs,
    ms: median(plans.map((plan) => plan.solveMs)),
    megabytes: peakMegabytes(),
  };
}

const [name = '', repeats = '1', policy = 'skill-mpc'] = process.argv.slice(2);
void measure(name, Number(repeats), policy as Policy).then((measurement) =>
  console.log(JSON.stringify(measurement)),
);
