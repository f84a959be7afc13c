import type { Reliability } from '../../inputs/reliability';

/** Equal machines side by side, which also fail when idle and are repaired independently. */
export interface Stage extends Reliability {
  machines: number;
  /** Of one machine. */
  rate: number;
}

export interface Stages {
  upstream: Stage;
  downstream: Stage;
  limit: number;
}

/** For an hour. */
export interface Flows {
  throughput: number;
  late: number;
}

/** The rates at which the number of machines up falls and rises. */
export function changesOf({ machines, failure, repair }: Stage, up: number): [number, number] {
  return [up * failure, (machines - up) * repair];
}

/** What is released and what is taken out, with some machines up, at a level of the stock. */
export function ratesAt(
  { upstream, downstream }: Stages,
  [upstreamUp, downstreamUp]: readonly [number, number],
  level: number,
  hedge: number,
): { inflow: number; outflow: number } {
  const [supply, capacity] = [upstreamUp * upstream.rate, downstreamUp * downstream.rate];
  const inflow = level < hedge ? supply : level === hedge ? Math.min(supply, capacity) : 0;
  return { inflow, outflow: level > 0 ? capacity : Math.min(inflow, capacity) };
}
