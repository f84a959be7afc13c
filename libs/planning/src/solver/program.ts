export type Term = readonly [column: number, coefficient: number];

/** A mixed-integer program to minimise, held as the sparse arrays that HiGHS takes. */
export class Program {
  readonly costs: number[] = [];
  readonly uppers: number[] = [];
  readonly integers: number[] = [];
  readonly rowLowers: number[] = [];
  readonly rowUppers: number[] = [];
  readonly rowStarts: number[] = [0];
  readonly termColumns: number[] = [];
  readonly termValues: number[] = [];

  /** By column, where it last stood among the terms. */
  private readonly lastPlaces: number[] = [];
  /** A part of the objective that no variable changes. */
  constant = 0;

  get rowCount(): number {
    return this.rowLowers.length;
  }

  rowsSince(first: number): number[] {
    return Array.from({ length: this.rowCount - first }, (_, offset) => first + offset);
  }

  /** A new variable from 0 to `upper`. */
  column(cost: number, upper = Infinity): number {
    this.uppers.push(upper);
    this.lastPlaces.push(-1);
    return this.costs.push(cost) - 1;
  }

  integerColumn(cost: number, upper: number): number {
    const column = this.column(cost, upper);
    this.integers.push(column);
    return column;
  }

  /** The row's index, or undefined if there is nothing to limit. */
  atMost(terms: Term[], upper: number): number | undefined {
    return terms.length > 0 && upper < Infinity ? this.row(-Infinity, terms, upper) : undefined;
  }

  atLeast(terms: Term[], lower: number): number {
    return this.row(lower, terms, Infinity);
  }

  equal(terms: Term[], value: number): number {
    return this.row(value, terms, value);
  }

  private row(lower: number, terms: Term[], upper: number): number {
    // HiGHS refuses a row that names a column twice.
    const start = this.termColumns.length;
    for (const [column, value] of terms) {
      const place = this.lastPlaces[column]!;
      if (place >= start) this.termValues[place]! += value;
      else if (value !== 0) {
        this.lastPlaces[column] = this.termColumns.push(column) - 1;
        this.termValues.push(value);
      }
    }
    this.rowStarts.push(this.termColumns.length);
    this.rowLowers.push(lower);
    return this.rowUppers.push(upper) - 1;
  }
}

export function sum(columns: readonly (number | undefined)[], coefficient = 1): Term[] {
  const terms: Term[] = [];
  for (const column of columns) if (column !== undefined) terms.push([column, coefficient]);
  return terms;
}

export function valueOfTerms(terms: Term[], values: Float64Array): number {
  return terms.reduce((total, [column, coefficient]) => total + coefficient * values[column]!, 0);
}

export function times(terms: Term[], factor = 1): Term[] {
  return factor === 1
    ? terms
    : terms.map(([column, coefficient]) => [column, coefficient * factor]);
}
