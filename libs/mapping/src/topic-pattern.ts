import { show } from '@shiftloop/plant';
import { FACT_NAMES, type Facts } from './message';
import { refuse } from './template';

/** An MQTT topic filter in which a `+` may have a name, such as `factory/+line/+machine/#`. */
export class TopicPattern {
  private readonly levels: string[];

  constructor(text: string) {
    this.levels = text.split('/');
    this.levels.forEach((level, index) => {
      const isWildcard =
        /^\+\w*$/.test(level) || (level === '#' && index === this.levels.length - 1);
      if (!isWildcard && /[+#\p{Cc}]/u.test(level))
        refuse(
          `in ${show(text)}, a + must begin a level and have only a name after it, and a # must be the last level`,
        );
    });
    const all = [...FACT_NAMES, ...this.names];
    const taken = all.find((name, index) => all.indexOf(name) < index);
    if (taken) refuse(`in ${show(text)}, the name ${show(taken)} is taken`);
    if (this.levels[0] === '$share')
      refuse('a shared subscription would lose the order of messages');
  }

  get names(): string[] {
    return this.levels.filter((level) => /^\+./.test(level)).map((level) => level.slice(1));
  }

  /** As a broker takes it. */
  get filter(): string {
    return this.levels.map((level) => (level.startsWith('+') ? '+' : level)).join('/');
  }

  /** The named levels of a topic that fits. */
  match(topic: string): Facts | undefined {
    const found = topic.split('/');
    const named: [string, string][] = [];
    for (const [index, level] of this.levels.entries()) {
      if (level === '#') return Object.fromEntries(named);
      const own = found[index];
      if (own === undefined || (!level.startsWith('+') && level !== own)) return undefined;
      if (/^\+./.test(level)) named.push([level.slice(1), own]);
    }
    return found.length === this.levels.length ? Object.fromEntries(named) : undefined;
  }
}
