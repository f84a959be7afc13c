const MOST_PROBLEMS_IN_MESSAGE = 50;

/** Input that a user has to correct, with every problem found in it. */
export class InvalidInput extends Error {
  constructor(readonly problems: readonly string[]) {
    const hidden = problems.length - MOST_PROBLEMS_IN_MESSAGE;
    const shown = problems.slice(0, MOST_PROBLEMS_IN_MESSAGE);
    super([...shown, ...(hidden > 0 ? [`and ${hidden} more`] : [])].join('\n'));
  }
}
