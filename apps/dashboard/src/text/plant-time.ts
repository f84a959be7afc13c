import { DateTime } from 'luxon';

/** Times on the plant's wall clock, wherever the browser is. */
export class PlantTime {
  constructor(private readonly zone: string) {}

  format(instant: string, pattern: string): string {
    return DateTime.fromISO(instant, { zone: this.zone, locale: 'en' }).toFormat(pattern);
  }

  clock(instant: string): string {
    return this.format(instant, 'HH:mm');
  }

  span({ from, to }: { from: string; to: string }): string {
    return `${this.clock(from)}–${this.clock(to)}`;
  }

  short(instant: string): string {
    return this.format(instant, 'ccc d LLL HH:mm');
  }

  full(instant: string): string {
    return this.format(instant, 'ccc d LLL yyyy HH:mm');
  }

  toInput(instant: string): string {
    return this.format(instant, "yyyy-MM-dd'T'HH:mm");
  }

  fromInput(value: string): string {
    return DateTime.fromISO(value, { zone: this.zone }).toJSDate().toISOString();
  }
}
