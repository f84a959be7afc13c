import { DAY, MEMORY, type OrderFlow } from '@shiftloop/plant';
import { stageOf } from '../book/book';
import type { Span } from '../book/capacity';
import type { BookLoad, LoadedOrder } from '../book/load';
import { gammaTail } from './tails';

/** The chance is computed at this many times, closer together at first. */
const TIMES = 24;
/** Beyond the chance in its sample, the rate of orders drifts by about this share. */
const RATE_ERROR = 0.15;
/** People and machines wait for each other and for inputs, so not all of their hours can be used. */
const USABLE_SHARE = 0.9;
/** Three months ahead, a smaller chance is left to later plans, which will know more and still have time. */
const REMOTE_CHANCE = 0.3;
/** Working ahead is never worth more than this share of being late, so nothing real is late for it. */
const HIGHEST_SHARE = 0.5;

/**
 * How likely each work centre is to fall behind once the orders that are still to come have
 * arrived. An hour of work that is left until then keeps something late for as long as that lasts.
 */
export class Congestion {
  private readonly spans: Span[];
  /** By span: the periods up to its end. */
  private readonly periods: number[] = [];
  /** By centre and span: the periods, from then on, in which it is expected to be behind. */
  private readonly behind: number[][];

  constructor(book: BookLoad, flow: OrderFlow, materials: Map<string | undefined, number>) {
    const { capacity, orders } = book;
    const now = capacity.at(0)!.from;
    const lastDue = orders.reduce((last, { order }) => Math.max(last, order.due), now + MEMORY);
    this.spans = capacity.until(lastDue);
    for (const { periods } of this.spans) this.periods.push(periods + (this.periods.at(-1) ?? 0));

    const last = this.spans.length - 1;
    const marks = [
      ...new Set(
        Array.from({ length: TIMES }, (_, mark) => Math.round(last * ((mark + 1) / TIMES) ** 2)),
      ),
    ];
    const comingBy = (to: number): Record<'mean' | 'variance', number>[] => {
      const coming = Array.from({ length: book.centres }, () => ({ mean: 0, variance: 0 }));
      for (const { material, quantity, notice } of flow.orders) {
        const count = (flow.perDay * (to - now - notice)) / DAY;
        for (const [centre, hours] of count > 0 ? book.unitLoad(materials.get(material)!) : []) {
          coming[centre]!.mean += count * hours * quantity;
          coming[centre]!.variance += count * (hours * quantity) ** 2;
        }
      }
      return coming;
    };
    // People go where the work turns out to be, so a skill has the larger of its shares by the book and with what is to come.
    const shared = book.hoursWith(comingBy(this.spans[last]!.to).map(({ mean }) => mean));
    const chances = marks.map((index) => {
      const { to } = this.spans[index]!;
      const known = book.totalOf(orders.filter(({ order }) => order.due <= to));
      const coming = comingBy(to);
      const sharedHours = shared.through(index)!;
      return book.hoursThrough(index)!.map((own, centre) => {
        const hours = Math.max(own, sharedHours[centre]!);
        const { mean, variance } = coming[centre]!;
        const doubt = mean ** 2 * (RATE_ERROR ** 2 + 1 / flow.orders.length);
        const chance = gammaTail(
          { mean, variance: variance + doubt },
          USABLE_SHARE * hours - known[centre]!,
        );
        const remote = REMOTE_CHANCE * Math.min(1, (to - now) / MEMORY);
        return Math.max(0, chance - remote) / (1 - remote);
      });
    });

    const markOf = this.spans.map((_, index) => marks.findIndex((mark) => mark >= index));
    this.behind = Array.from({ length: book.centres }, (_, centre) => {
      let total = 0;
      return markOf
        .toReversed()
        .map((mark, back) => (total += chances[mark]![centre]! * this.spans[last - back]!.periods))
        .reverse();
    });
  }

  /** What each period by which an order is made early saves, as a share of a period's lateness. */
  worthOfEarliness({ order, load }: LoadedOrder, bottleneckHours: number): number {
    const due = stageOf(this.spans, order.due);
    const latePeriods = Math.max(
      0,
      ...[...load].map(
        ([centre, hours]) =>
          this.behind[centre]![due]! * Math.min(1, hours / order.quantity / bottleneckHours),
      ),
    );
    const worth = latePeriods / Math.max(1, this.periods[due]! - 1);
    return (HIGHEST_SHARE * worth) / (HIGHEST_SHARE + worth);
  }
}
