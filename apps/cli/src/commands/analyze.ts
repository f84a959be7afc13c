import { Argument, Command } from 'commander';
import type { AnalyzeOptions, Kind } from '../analyze/analyze-file';
import { storedOption } from '../history/history';
import { encodingOption, jsonOption, numberBetween } from '../options/parsers';

const QUESTIONS: Record<Kind, string> = {
  line: 'how large the buffers of a line should be',
  conwip: 'how many cards to circulate, and how fast to run the machines',
  'queue-time': 'when to stop releasing parts that spoil while they wait',
  dispatch: 'what a machine that parts visit more than once should do first',
  energy: 'when to switch a machine off',
  stock: 'which of two products with returns to make',
  yield: 'what a forecast of yields is worth',
  network: 'which sites to open, when suppliers fail',
};

export function analyzeCommand(): Command {
  const kinds = Object.entries(QUESTIONS).map(
    ([kind, question]) => `  ${kind.padEnd(12)}${question}`,
  );
  return new Command('analyze')
    .description('answer a design question, such as the size of a buffer, from a model file')
    .addArgument(new Argument('<kind>', 'the question').choices(Object.keys(QUESTIONS)))
    .argument('<model>', 'model file, in YAML or JSON; see examples/designs')
    .option(
      '--plant <file>',
      'estimate the rates that the model omits: a plant file, or with --stored an id',
    )
    .option(
      '--events <file>',
      "the plant's events, as NDJSON or a JSON array, gzipped or not; - for standard input",
    )
    .addOption(storedOption())
    .option('--from <time>', "estimate from here on (default: the plant's start)")
    .option('--until <time>', 'estimate up to here (default: the last event)')
    .option('--out <file>', 'also write an HTML report with plots')
    .option(
      '--seed <number>',
      'of all that is simulated or learned',
      numberBetween(0, 2 ** 31, true),
      1,
    )
    .addOption(encodingOption())
    .addOption(jsonOption())
    .addHelpText('after', `\nKinds:\n${kinds.join('\n')}`)
    .action(async (kind: Kind, model: string, options: AnalyzeOptions) => {
      // Loaded late, so that the services never load the studies.
      await (await import('../analyze/analyze-file.js')).analyzeFile(kind, model, options);
    });
}
