/** The present, in milliseconds since the epoch. Injected, so that replays can move it. */
export abstract class Clock {
  abstract now(): number;
}
