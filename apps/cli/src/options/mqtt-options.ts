import type { MqttSettings } from '@shiftloop/mqtt';
import type { Command } from 'commander';
import { setting } from './parsers';
import { readPems } from './pem-files';

export interface MqttOptions {
  mqttUrl?: string;
  mqttClientId: string;
  mqttPrefix: string;
  mqttReadOnly?: string;
  mqttUsername?: string;
  mqttPassword?: string;
  mqttCa?: string;
  mqttCert?: string;
  mqttKey?: string;
}

const SECURE_SCHEMES = ['mqtts:', 'wss:'];
const SCHEMES = ['mqtt:', 'ws:', ...SECURE_SCHEMES];

export function addMqttOptions(command: Command): Command {
  const options = [
    setting(
      '--mqtt-url <url>',
      'mqtt://host:1883, or mqtts:// for TLS; without it, MQTT is not used',
    ),
    setting('--mqtt-client-id <id>', 'names the session in which messages wait').default(
      'shiftloop',
    ),
    setting('--mqtt-prefix <levels>', 'the beginning of our own topics').default('shiftloop'),
    setting('--mqtt-read-only [enabled]', 'publish nothing')
      .choices(['true', 'false'])
      .preset('true'),
    setting('--mqtt-username <name>', 'user'),
    setting(
      '--mqtt-password <password>',
      'password; other users can see a flag, so prefer the variable',
    ),
    setting('--mqtt-ca <file>', 'PEM file of the authority to trust'),
    setting('--mqtt-cert <file>', 'PEM file of a client certificate'),
    setting('--mqtt-key <file>', "PEM file of that certificate's key"),
  ];
  for (const option of options) command.addOption(option.helpGroup('MQTT:'));
  return command;
}

export function mqttSettings(options: MqttOptions): MqttSettings | undefined {
  const { mqttUrl, mqttClientId: clientId, mqttPrefix: prefix } = options;
  if (!mqttUrl) return undefined;
  const url = URL.parse(mqttUrl);
  if (!url?.hostname || !SCHEMES.includes(url.protocol))
    throw new Error('--mqtt-url must look like mqtt://host:1883, or begin with mqtts, ws or wss');
  if (url.username || url.password)
    throw new Error('--mqtt-url must hold no user: give --mqtt-username and --mqtt-password');
  if (clientId === '') throw new Error('--mqtt-client-id must not be empty');
  if (!/^[^$+#\p{Cc}][^+#\p{Cc}]*(?<!\/)$/u.test(prefix))
    throw new Error('--mqtt-prefix must be levels such as acme/shiftloop, with no + or #');
  const tls = readPems('mqtt', options.mqttCa, options.mqttCert, options.mqttKey);
  if (tls && !SECURE_SCHEMES.includes(url.protocol))
    throw new Error('--mqtt-ca and --mqtt-cert need a --mqtt-url that begins with mqtts or wss');
  return {
    url: mqttUrl,
    clientId,
    prefix,
    publishes: options.mqttReadOnly !== 'true',
    username: options.mqttUsername,
    password: options.mqttPassword,
    tls,
  };
}
