import { DEFAULT_TOPICS, type KafkaSettings, SASL_MECHANISMS } from '@shiftloop/kafka';
import { type Command, Option } from 'commander';
import { list, setting } from './parsers';
import { readPems } from './pem-files';

export interface KafkaOptions {
  kafkaBrokers?: string[];
  kafkaGroup: string;
  inputTopics: string[];
  actionsTopic: string;
  deadLettersTopic: string;
  kafkaTls?: string;
  kafkaCa?: string;
  kafkaCert?: string;
  kafkaKey?: string;
  kafkaSasl?: (typeof SASL_MECHANISMS)[number];
  kafkaUsername?: string;
  kafkaPassword?: string;
  schemaRegistry?: string;
}

const SERVICE_OPTIONS = ['kafka-group', 'input-topics', 'actions-topic', 'dead-letters-topic'];

export function addKafkaOptions(command: Command, shown: 'all' | 'connection' = 'all'): Command {
  const options = [
    new Option('--kafka-brokers <list>', 'host:port,…; without it, Kafka is not used')
      .env('KAFKA_BROKERS')
      .argParser(list),
    setting('--kafka-group <id>', 'consumer group').default('shiftloop'),
    setting('--input-topics <list>', 'topics to consume')
      .argParser(list)
      .default(DEFAULT_TOPICS.inputs, DEFAULT_TOPICS.inputs.join(', ')),
    setting('--actions-topic <name>', 'topic for actions').default(DEFAULT_TOPICS.actions),
    setting('--dead-letters-topic <name>', 'topic for dead letters').default(
      DEFAULT_TOPICS.deadLetters,
    ),
    setting('--kafka-tls [enabled]', 'connect with TLS').choices(['true', 'false']).preset('true'),
    setting('--kafka-ca <file>', 'PEM file of the authority to trust; implies TLS'),
    setting('--kafka-cert <file>', 'PEM file of a client certificate; implies TLS'),
    setting('--kafka-key <file>', "PEM file of that certificate's key"),
    setting('--kafka-sasl <mechanism>', 'SASL mechanism').choices(SASL_MECHANISMS),
    setting('--kafka-username <name>', 'SASL user'),
    setting(
      '--kafka-password <password>',
      'SASL password; other users can see a flag, so prefer the variable',
    ),
    setting('--schema-registry <url>', 'for Avro; with a password in it, prefer the variable'),
  ];
  for (const option of options)
    command.addOption(
      option
        .helpGroup('Kafka:')
        .hideHelp(shown === 'connection' && SERVICE_OPTIONS.includes(option.name())),
    );
  return command;
}

export function kafkaSettings(options: KafkaOptions): KafkaSettings | undefined {
  const {
    kafkaBrokers: brokers = [],
    inputTopics: inputs,
    actionsTopic: actions,
    deadLettersTopic: deadLetters,
  } = options;
  if (brokers.length === 0) return undefined;
  const badBroker = brokers.find((broker) => !/^[^\s:/]+:\d{1,5}$/.test(broker));
  if (badBroker) throw new Error(`the Kafka broker "${badBroker}" must be host:port`);
  const badTopic = [...inputs, actions, deadLetters].find(
    (topic) => !/^[\w.-]{1,249}$/.test(topic),
  );
  if (badTopic !== undefined)
    throw new Error(`the topic "${badTopic}" may hold only letters, digits, ".", "_" and "-"`);
  if (inputs.length === 0) throw new Error('--input-topics must name a topic');
  if (inputs.includes(actions) || inputs.includes(deadLetters))
    throw new Error('an output topic cannot also be an input topic');
  return {
    brokers,
    group: options.kafkaGroup,
    topics: { inputs, actions, deadLetters },
    registry: registryOf(options),
    tls: tlsOf(options),
    sasl: saslOf(options),
  };
}

function tlsOf({ kafkaTls, kafkaCa, kafkaCert, kafkaKey }: KafkaOptions): KafkaSettings['tls'] {
  return readPems('kafka', kafkaCa, kafkaCert, kafkaKey) ?? (kafkaTls === 'true' ? {} : undefined);
}

function registryOf({ schemaRegistry: url }: KafkaOptions): KafkaSettings['registry'] {
  if (!url) return undefined;
  if (/^https?:$/.test(URL.parse(url)?.protocol ?? '')) return { url };
  throw new Error('--schema-registry must look like https://user:password@host:8081');
}

function saslOf({
  kafkaSasl: mechanism,
  kafkaUsername: username,
  kafkaPassword: password,
}: KafkaOptions): KafkaSettings['sasl'] {
  if (mechanism && username && password) return { mechanism, username, password };
  if (mechanism || username || password)
    throw new Error('--kafka-sasl, --kafka-username and --kafka-password go together');
  return undefined;
}
