import { InlineDecider } from '../optimiser/decider';
import type { SolveRequest } from './solver-thread';
import { answerWith } from './thread';

void InlineDecider.load().then((decider) =>
  answerWith(({ problem, limitMs }: SolveRequest) => decider.decide(problem, limitMs)),
);
