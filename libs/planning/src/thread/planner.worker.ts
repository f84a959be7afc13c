import 'reflect-metadata';
import { Planner } from '../planner';
import type { PlanningRequest } from './planner-thread';
import { SolverThread } from './solver-thread';
import { answerWith } from './thread';

const planner = new Planner(new SolverThread());
answerWith(({ state, request }: PlanningRequest) => planner.plan(state, request));
