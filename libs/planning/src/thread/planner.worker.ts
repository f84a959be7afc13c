import 'reflect-metadata';
import { Planner } from '../planner';
import type { PlanningRequest } from './planner-thread';
import { SolverThread } from './solver-thread';
import { answerWith } from './thread';

const solver = new SolverThread();
const planner = new Planner(solver);
void solver
  .start()
  .then(() => answerWith(({ state, request }: PlanningRequest) => planner.plan(state, request)));
