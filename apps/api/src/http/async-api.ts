import type { KafkaSettings } from '@shiftloop/kafka';
import {
  ActionEvent,
  Envelope,
  INPUT_EVENTS,
  type JsonSchema,
  SchemaCollection,
  type Shape,
} from '@shiftloop/plant';
import { DeadLetterMessage } from '@shiftloop/store';

type Topics = KafkaSettings['topics'];

/** For each message on a topic, how its schema is made from the classes that validate or describe it. */
const MESSAGES = new Map<string, (classes: SchemaCollection) => JsonSchema>([
  ...Object.entries(INPUT_EVENTS).map(
    ([type, data]: [string, Shape]): [string, (classes: SchemaCollection) => JsonSchema] => [
      type,
      (classes) => ({
        allOf: [
          classes.refer(Envelope),
          { type: 'object', properties: { type: { const: type }, data: classes.refer(data) } },
        ],
      }),
    ],
  ),
  ['action', (classes) => ({ allOf: [classes.refer(ActionEvent)] })],
  ['dead-letter', (classes) => ({ allOf: [classes.refer(DeadLetterMessage)] })],
]);

/** A JSON Schema of each message, complete in itself. */
export function messageSchemas(): Map<string, JsonSchema> {
  return new Map(
    [...MESSAGES].map(([name, build]) => {
      const classes = new SchemaCollection('#/definitions/');
      return [
        name,
        {
          $schema: 'http://json-schema.org/draft-07/schema#',
          title: name,
          ...build(classes),
          definitions: classes.schemas,
        },
      ];
    }),
  );
}

export function asyncApiDocument(
  version: string,
  { inputs, actions, deadLetters }: Topics,
): object {
  const classes = new SchemaCollection('#/components/schemas/');
  const messages = Object.fromEntries(
    [...MESSAGES].map(([name, build]) => [name, { name, payload: build(classes) }]),
  );
  const topics = [
    ...inputs.map((address, index) => ({
      id: `input${index + 1}`,
      address,
      action: 'receive',
      names: Object.keys(INPUT_EVENTS),
    })),
    { id: 'actions', address: actions, action: 'send', names: ['action'] },
    { id: 'deadLetters', address: deadLetters, action: 'send', names: ['dead-letter'] },
  ];
  const channelOf = ({ address, names }: (typeof topics)[number]): object => ({
    address,
    description: 'Keyed by plant',
    messages: Object.fromEntries(
      names.map((name) => [name, { $ref: `#/components/messages/${name}` }]),
    ),
  });
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Shiftloop',
      version,
      description: 'Its Kafka topics. Any input type may come on any input topic.',
    },
    defaultContentType: 'application/json',
    channels: Object.fromEntries(topics.map((topic) => [topic.id, channelOf(topic)])),
    operations: Object.fromEntries(
      topics.map(({ id, action }) => [id, { action, channel: { $ref: `#/channels/${id}` } }]),
    ),
    components: { messages, schemas: classes.schemas },
  };
}
