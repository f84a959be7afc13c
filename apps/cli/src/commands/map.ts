import { TopicMapping } from '@shiftloop/mapping';
import { formatInstant, InvalidInput, show } from '@shiftloop/plant';
import { Command } from 'commander';
import { readDocumentFile, readInput } from '../input/read-input';
import { note, print } from '../output/terminal';

export function mapCommand(): Command {
  return new Command('map')
    .description('show the events that a mapping file makes of one message, and store nothing')
    .argument('<mapping>', 'mapping file')
    .argument('<topic>', 'MQTT or Kafka topic')
    .argument('[payload]', 'the message (default: standard input)')
    .option('--key <key>', "the Kafka record's key")
    .action(map);
}

function map(
  file: string,
  topic: string,
  text: string | undefined,
  { key }: { key?: string },
): void {
  const mapping = readDocumentFile(file, TopicMapping.parse);
  const transport = (['kafka', 'mqtt'] as const).find((one) => mapping.covers(one, topic));
  if (!transport) throw new InvalidInput([`${file} has no rule for the topic ${show(topic)}`]);
  const payload = text === undefined ? readInput('-') : Buffer.from(text);
  const outcomes = mapping.decode(
    { transport, topic, key, headers: [], payload },
    { origin: file, id: 'example', time: Date.now(), plant: key, onlyThisPlant: false },
  );
  if (outcomes.length === 0) note('The mapping ignores this message.');
  for (const outcome of outcomes) {
    if (!('event' in outcome)) continue;
    const { type, time, data } = outcome.event;
    print(JSON.stringify({ type, subject: outcome.plant, time: formatInstant(time), data }));
  }
  const reasons = outcomes.flatMap((outcome) => ('reason' in outcome ? outcome.reason : []));
  if (reasons.length > 0) throw new InvalidInput(reasons);
}
