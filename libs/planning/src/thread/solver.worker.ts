import { parentPort } from 'node:worker_threads';
import { InlineDecider } from './decider';
import type { SolveReply, SolveRequest } from './solver-thread';

const port = parentPort!;

void InlineDecider.load().then((decider) => {
  const reply = (message: SolveReply): void => port.postMessage(message);
  port.on('message', ({ problem, limitMs }: SolveRequest) => {
    decider.decide(problem, limitMs).then(
      (decision) => reply({ decision }),
      (error: Error) => reply({ failure: error.message }),
    );
  });
  port.postMessage('ready');
});
