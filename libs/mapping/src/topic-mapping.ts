import {
  decodeEvent,
  type Delivery,
  firstPlantId,
  type Incoming,
  InvalidInput,
  parse,
} from '@shiftloop/plant';
import { MappingFile } from './mapping-file';
import { type Facts, factsOf, type ForeignMessage } from './message';
import { Rule } from './rule';
import { asReading } from './signals';
import { refuse } from './template';

/** A rule for a message's topic. */
interface Candidate {
  rule: Rule;
  facts: Facts;
}

/** Turns the messages of topics that were not made for Shiftloop into events. */
export class TopicMapping {
  static readonly NONE = new TopicMapping([]);

  constructor(private readonly rules: Rule[]) {}

  /** From the content of a mapping file. Throws `InvalidInput`. */
  static parse(this: void, document: unknown): TopicMapping {
    const file = parse(MappingFile, document, { unknownKeys: 'refuse' });
    const problems: string[] = [];
    const rules = file.rules.flatMap((definition, index) => {
      const name = `rules[${index}]`;
      const rule = attempt(() => new Rule(name, definition, file));
      if (rule instanceof Rule) return [rule];
      problems.push(`${name}: ${rule.message}`);
      return [];
    });
    if (problems.length > 0) throw new InvalidInput(problems);
    return new TopicMapping(rules);
  }

  get kafkaTopics(): string[] {
    return [...new Set(this.rules.flatMap(({ definition }) => definition.kafka ?? []))];
  }

  get mqttFilters(): string[] {
    return [...new Set(this.rules.flatMap(({ pattern }) => pattern?.filter ?? []))];
  }

  covers(transport: ForeignMessage['transport'], topic: string): boolean {
    return this.rules.some((rule) => rule.covers({ transport, topic }));
  }

  /** An event for each rule that applies. A message that no rule knows is malformed, never passed over. */
  decode(message: ForeignMessage, delivery: Delivery): Incoming[] {
    const common = attempt(() => factsOf(message));
    const candidates = this.rules.flatMap((rule): Candidate[] => {
      const levels = rule.covers(message);
      return levels
        ? [{ rule, facts: { ...(!(common instanceof InvalidInput) && common), ...levels } }]
        : [];
    });
    const raw = { payload: message.payload };
    const malformed = (reason: string, own = delivery): Incoming => ({
      raw,
      delivery: own,
      plant: plantOf(candidates, delivery),
      reason,
    });
    if (common instanceof InvalidInput) return [malformed(common.message)];

    const mismatches = candidates.map(({ rule, facts }) => rule.mismatch(facts));
    if (!mismatches.includes(undefined))
      return [malformed(`no rule of the mapping applies: ${[...new Set(mismatches)].join(', ')}`)];

    const types: string[] = [];
    return candidates.flatMap(({ rule, facts }, index) => {
      const type = rule.definition.event?.type;
      if (type === undefined || mismatches[index] !== undefined) return [];
      // Not by the rule's number: a message that is read again after an edit must keep its ids.
      const earlier = types.filter((other) => other === type).length;
      types.push(type);
      const own = { ...delivery, id: `${delivery.id}/${type}${earlier || ''}` };
      const event = attempt(() => eventOf({ rule, facts }, own));
      return event instanceof InvalidInput
        ? malformed(`${rule.name} of the mapping: ${event.message}`, own)
        : { ...event, raw };
    });
  }
}

function eventOf({ rule, facts }: Candidate, delivery: Delivery): Incoming {
  const payload = Buffer.from(JSON.stringify(rule.build!(facts)));
  const incoming = decodeEvent({ payload }, delivery);
  if ('reason' in incoming) refuse(incoming.reason);
  return rule.definition.signal === undefined ? incoming : asReading(incoming);
}

/** Whose dead letter a message is. Where the rules name the plant, the key stands for something else. */
function plantOf(candidates: Candidate[], delivery: Delivery): string | undefined {
  const named = candidates.flatMap(({ rule: { subject }, facts }) =>
    subject ? [attempt(() => subject(facts))] : [],
  );
  return firstPlantId(named.length > 0 ? named : [delivery.plant]);
}

function attempt<T>(make: () => T): T | InvalidInput {
  try {
    return make();
  } catch (error) {
    if (error instanceof InvalidInput) return error;
    throw error;
  }
}
