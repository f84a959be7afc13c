import {
  didYouMean,
  Envelope,
  fieldsOf,
  INPUT_EVENTS,
  type InputType,
  type Shape,
  show,
} from '@shiftloop/plant';
import { convert } from './convert';
import type { EventTemplate, MappingFile, RuleDefinition } from './mapping-file';
import { FACT_NAMES, type Facts, type ForeignMessage } from './message';
import { SIGNAL_PREFIX } from './signals';
import { compilePath, compileTemplate, refuse, type Scope, type Template } from './template';
import { TopicPattern } from './topic-pattern';

interface Condition {
  path: string;
  find: Template;
  allowed: unknown[];
}

/** One rule of a mapping, checked and ready to run. */
export class Rule {
  readonly pattern?: TopicPattern;
  /** Gives the event as a sender would have written it. Undefined if the rule only ignores. */
  readonly build?: (facts: Facts) => object;
  /** Undefined where the record's key names the plant. */
  readonly subject?: Template;
  private readonly conditions: Condition[];

  /** Throws `InvalidInput`. */
  constructor(
    readonly name: string,
    readonly definition: RuleDefinition,
    { tables, timeZone }: MappingFile,
  ) {
    checkKeys(definition);
    const { mqtt, when, event, signal } = definition;
    this.pattern = mqtt === undefined ? undefined : new TopicPattern(mqtt);
    const scope = { tables, names: [...FACT_NAMES, ...(this.pattern?.names ?? [])] };
    this.conditions = Object.entries(when).map(([path, values]) => ({
      path,
      find: compilePath(path.replace(/^\$/, ''), scope),
      allowed: allowedValues(path, values),
    }));
    this.subject = event?.subject === undefined ? undefined : compileTemplate(event.subject, scope);
    const source = signal === undefined ? event?.source : SIGNAL_PREFIX + signal;
    this.build = event && compileEvent({ ...event, source }, scope, timeZone);
  }

  /** The named levels of the topic, if the rule is for it. */
  covers({ transport, topic }: Pick<ForeignMessage, 'transport' | 'topic'>): Facts | undefined {
    if (transport === 'mqtt') return this.pattern?.match(topic);
    return topic === this.definition.kafka ? {} : undefined;
  }

  /** Why the rule does not apply, if it does not. */
  mismatch(facts: Facts): string | undefined {
    for (const { path, find, allowed } of this.conditions) {
      const found = find(facts);
      if (!allowed.includes(comparable(found)))
        return `${path} is ${found === undefined ? 'absent' : show(found)}`;
    }
    return undefined;
  }
}

function checkKeys({ kafka, mqtt, event, ignore, signal }: RuleDefinition): void {
  if ((kafka === undefined) === (mqtt === undefined)) refuse('it needs either kafka or mqtt');
  if (!event === !ignore) refuse('it needs either an event or ignore: true');
  if (mqtt !== undefined && event && event.subject === undefined)
    refuse('event.subject is missing: it names the plant');
  if (signal !== undefined && (event?.id ?? event?.source) !== undefined)
    refuse('a signal gives its events their id and source, so leave those out');
}

function allowedValues(path: string, given: unknown): unknown[] {
  const values = [given].flat().map(comparable);
  if (values.length > 0 && values.every((value) => typeof value !== 'object')) return values;
  refuse(`when.${path} must be a value or a list of values. Join keys by dots, as in value.state`);
}

/** Text, so that 3 and "3" are the same, and undefined for what is absent. An object equals nothing. */
function comparable(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : (value ?? undefined);
}

function compileEvent(
  { data, ...head }: EventTemplate,
  scope: Scope,
  timeZone?: string,
): (facts: Facts) => object {
  const compileFields = (shape: Shape, templates: object): ((facts: Facts) => object) => {
    const fields = Object.entries(templates).map(([key, template]) => ({
      key,
      kind: fieldsOf(shape).get(key)!.kind,
      fill: compileTemplate(template, scope),
    }));
    return (facts) =>
      Object.fromEntries(
        fields.map(({ key, kind, fill }) => [key, convert(fill(facts), kind, timeZone)]),
      );
  };
  const shape: Shape = INPUT_EVENTS[head.type as InputType];
  checkData(shape, data);
  const [envelope, content] = [compileFields(Envelope, head), compileFields(shape, data)];
  return (facts) => ({ ...envelope(facts), data: content(facts) });
}

function checkData(shape: Shape, data: object): void {
  const fields = fieldsOf(shape);
  const known = [...fields.keys()];
  for (const key of Object.keys(data)) {
    if (fields.has(key)) continue;
    const advice = didYouMean(key, known) || `. Known keys: ${known.join(', ')}`;
    refuse(`event.data has an unknown key ${show(key)}${advice}`);
  }
  const given: Record<string, unknown> = { ...new shape(), ...data };
  for (const [key, { optional }] of fields)
    if (!optional && (given[key] ?? undefined) === undefined)
      refuse(`event.data.${key} is missing`);
}
