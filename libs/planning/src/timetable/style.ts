/** One way to go about a first timetable. */
export interface Style {
  /** Whether people and machines keep to the shares that the program gave them, for as long as they can. */
  heedsShares: boolean;
  /** What decides between operations before all else. */
  first: 'priority' | 'time' | 'set-up';
  /** Whether a run stops at the end of a lot, and at the time by which that is needed. */
  byLot: boolean;
  /** A run takes at most this share of the period, so that others get their turn. */
  turn: number;
  /** Whether work of later periods takes the time that the grid and the waiting would waste. */
  fills: boolean;
  /** Whether work that is due may get a run of a few minutes, when all else has been tried. */
  allowsScraps: boolean;
  /** By operation, a rank that outweighs all reasons. */
  whims?: Map<number, number>;
}

export const PLAIN: Style = {
  heedsShares: true,
  first: 'priority',
  byLot: false,
  turn: 1,
  fills: false,
  allowsScraps: true,
};

/** For what a changed list of tasks leaves undone. */
export const LEFTOVERS: Style = { ...PLAIN, heedsShares: false, fills: true };

/** What one round of dispatching may do. */
export interface Round extends Style {
  worksAhead: boolean;
}

/** Stands for the machines that run by themselves, and for sends. */
export const NOBODY = -1;
