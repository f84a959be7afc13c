import { Random } from '@shiftloop/plant';
import { mean, standardDeviation } from '@shiftloop/simulation';
import { range } from '../numbers';
import type { Tools } from '../tools';

/** A row of cells, each with the same features. */
export type Row = number[][];

export interface Example {
  row: Row;
  value: number;
}

/** One ReLU: a bias, and a weight for each feature of some cells. */
export interface Unit {
  bias: number;
  cells: { index: number; weights: number[] }[];
}

const FILTERS = 12;
/** A filter sees this many cells to either side. */
const REACH = 1;
const UPDATES = 3000;
const BATCH = 16;
const RATE = 0.03;

/**
 * One convolutional layer of ReLUs, and their mean. Each filter runs along the row in both ways, so
 * a reversed row has the same value. The value is convex in the features, since no ReLU counts
 * against it: a program that minimises it needs no binary variable for a ReLU.
 */
export class Network {
  private readonly features: number;
  /** A filter's weights, and then its bias. */
  private readonly width: number;
  /** The filters, and then the value's bias. */
  private readonly weights: Float64Array;
  private readonly scales: { centre: number; spread: number }[];
  private readonly valueScale: { centre: number; spread: number };

  constructor(examples: Example[], { seed, progress }: Pick<Tools, 'seed' | 'progress'>) {
    const random = new Random(seed, 'network');
    const cells = examples.flatMap(({ row }) => row);
    this.features = cells[0]!.length;
    this.width = (2 * REACH + 1) * this.features + 1;
    this.scales = range(this.features).map((feature) =>
      scaleOf(cells.map((cell) => cell[feature]!)),
    );
    this.valueScale = scaleOf(examples.map(({ value }) => value));
    this.weights = Float64Array.from(
      range(FILTERS * this.width + 1),
      () => random.normal() / this.width,
    );

    const lessons = examples.map(({ row, value }) => ({
      windows: this.windowsOf(row),
      wanted: (value - this.valueScale.centre) / this.valueScale.spread,
    }));
    // Adam, with a rate that falls to 0.
    const [slopes, means, squares] = range(3).map(() => new Float64Array(this.weights.length));
    for (let update = 1; update <= UPDATES; update++) {
      progress('training the network', update / UPDATES);
      slopes!.fill(0);
      for (let lesson = 0; lesson < BATCH; lesson++) {
        const { windows, wanted } = random.pick(lessons)!;
        this.pass(windows, slopes, this.pass(windows) - wanted);
      }
      slopes!.forEach((slope, index) => {
        const first = (means![index]! += 0.1 * (slope - means![index]!));
        const second = (squares![index]! += 0.01 * (slope ** 2 - squares![index]!));
        this.weights[index]! -=
          (RATE * (1 - update / UPDATES) * first) / (Math.sqrt(second) + 1e-9);
      });
    }
  }

  valueOf(row: Row): number {
    return this.valueScale.centre + this.valueScale.spread * this.pass(this.windowsOf(row));
  }

  /** The features as the units take them. */
  scaled(cell: number[]): number[] {
    return cell.map(
      (value, feature) => (value - this.scales[feature]!.centre) / this.scales[feature]!.spread,
    );
  }

  /** For a row of some length. The value grows with their sum. */
  unitsFor(length: number): Unit[] {
    return placesIn(length).flatMap((places) =>
      range(FILTERS).map((filter) => {
        const own = [...this.weights.subarray(filter * this.width, (filter + 1) * this.width)];
        const cells = places.map((index, slot) => ({
          index,
          weights: own.slice(slot * this.features, (slot + 1) * this.features),
        }));
        return {
          bias: own.at(-1)!,
          cells: cells.filter(({ index }) => index >= 0 && index < length),
        };
      }),
    );
  }

  /** Beyond the ends all features are 0. The last input of a window is 1, for the bias. */
  private windowsOf(row: Row): Float64Array {
    const cells = row.map((cell) => this.scaled(cell));
    const blank = range(this.features).fill(0);
    return new Float64Array(
      placesIn(row.length).flatMap((places) => [
        ...places.flatMap((index) => cells[index] ?? blank),
        1,
      ]),
    );
  }

  /** Gives the scaled value. With `slopes`, it adds to them its gradient times `error`. */
  private pass(windows: Float64Array, slopes?: Float64Array, error = 0): number {
    const { weights, width } = this;
    const share = width / windows.length;
    let total = 0;
    for (let window = 0; window < windows.length; window += width)
      for (let filter = 0; filter < FILTERS * width; filter += width) {
        let sum = 0;
        for (let input = 0; input < width; input++)
          sum += weights[filter + input]! * windows[window + input]!;
        if (sum <= 0) continue;
        total += sum;
        if (slopes)
          for (let input = 0; input < width; input++)
            slopes[filter + input]! += error * share * windows[window + input]!;
      }
    if (slopes) slopes[FILTERS * width]! += error;
    return share * total + weights[FILTERS * width]!;
  }
}

/** The cells in each window, forwards and backwards. */
function placesIn(length: number): number[][] {
  return range(length)
    .map((centre) => range(2 * REACH + 1, centre - REACH))
    .flatMap((places) => [places, places.toReversed()]);
}

function scaleOf(values: number[]): { centre: number; spread: number } {
  const spread = standardDeviation(values);
  return { centre: mean(values), spread: spread > 1e-9 ? spread : 1 };
}
