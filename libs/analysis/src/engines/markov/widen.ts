const GROWTH = 1.5;

/** For a model whose stocks have no bounds: each cut-off moves further out for as long as it matters. */
export function widen<T extends { isCramped: boolean[] }>(
  reaches: number[],
  solve: (reaches: number[]) => T,
): T {
  const solved = solve(reaches);
  if (!solved.isCramped.includes(true)) return solved;
  return widen(
    reaches.map((reach, side) => (solved.isCramped[side] ? Math.ceil(GROWTH * reach) : reach)),
    solve,
  );
}
