import { TopicMapping } from '@shiftloop/mapping';
import type { Option } from 'commander';
import { readDocumentFile } from '../input/read-input';
import { setting } from './parsers';

export interface MappingOptions {
  topicMapping?: string;
}

export function mappingOption(): Option {
  return setting('--topic-mapping <file>', "rules that turn other systems' messages into events");
}

export function mappingOf({ topicMapping }: MappingOptions): TopicMapping {
  return topicMapping ? readDocumentFile(topicMapping, TopicMapping.parse) : TopicMapping.NONE;
}
