import { sumOf } from '@shiftloop/plant';

/** The exact throughput of a loop of exponential machines, by mean value analysis. */
export function loopThroughput(speeds: number[], cards: number): number {
  let [queues, throughput] = [speeds.map(() => 0), 0];
  for (let circulating = 1; circulating <= cards; circulating++) {
    const stays = speeds.map((speed, machine) => (1 + queues[machine]!) / speed);
    const flow = (throughput = circulating / sumOf(stays, Number));
    queues = stays.map((stay) => flow * stay);
  }
  return throughput;
}

/** The cards at one machine of a loop with a given throughput, in the approximation of Bard and Schweitzer. */
export function cardsAt(speed: number, throughput: number, cards: number): number {
  return throughput / (speed - (throughput * (cards - 1)) / cards);
}
