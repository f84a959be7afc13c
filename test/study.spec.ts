import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, runJson, scratchDirectory } from '@test/cli';
import { shop } from '@test/plants';

describe('shiftloop study', () => {
  it('writes the same bytes on one thread and on two, solve times apart', async () => {
    const outputs = [];
    for (const jobs of ['1', '2']) {
      const out = scratchDirectory();
      const result = await runJson([
        'study',
        '--scenario',
        'surprise',
        '--policy',
        'skill-mpc,water-filling',
        '--seeds',
        '3',
        '--jobs',
        jobs,
        '--out',
        out,
      ]);
      expect(result.cells).toMatchObject([
        { scenario: 'surprise', policy: 'skill-mpc', fallbacks: 0 },
        { policy: 'water-filling' },
      ]);
      expect(result.comparisons).toMatchObject([{ policy: 'skill-mpc', against: 'water-filling' }]);
      const costs = result.episodes.slice(0, 3).map(({ cost }) => cost);
      expect(result.cells[0].medianCost).toBe(costs.sort((a, b) => a - b)[1]);
      outputs.push(
        Object.fromEntries(
          readdirSync(out).map((name) => [
            name,
            withoutSolveTimes(name, readFileSync(join(out, name), 'utf8')),
          ]),
        ),
      );
    }
    expect(Object.keys(outputs[0]!)).toEqual([
      'cells.csv',
      'comparisons.csv',
      'episodes.csv',
      'report.html',
      'study.json',
    ]);
    expect(outputs[1]).toEqual(outputs[0]);
  });

  it("runs a user's scenarios, whose text stays text", async () => {
    const out = scratchDirectory();
    const id = '=1+1<script>';
    writeFileSync(join(out, 'plant.json'), JSON.stringify(shop()));
    writeFileSync(
      join(out, 'mine.yaml'),
      JSON.stringify({
        plant: 'plant.json',
        scenarios: [{ id, shifts: 3, demandNoise: 0, demand: [{ material: 'frame', mean: 4 }] }],
      }),
    );
    const { cells } = await runJson([
      'study',
      join(out, 'mine.yaml'),
      '--seeds',
      '1',
      '--policy',
      'skill-mpc',
      '--out',
      out,
    ]);
    expect(cells).toMatchObject([{ scenario: id, meanCost: 12 }]);
    expect(readFileSync(join(out, 'report.html'), 'utf8')).not.toContain('<script');
    expect(readFileSync(join(out, 'cells.csv'), 'utf8')).toContain(`\n'${id},`);
  });

  it.each([
    [['--scenario', 'suprise'], 'Did you mean "surprise"?'],
    [['--policy', 'statc'], 'Did you mean "static"?'],
  ])('refuses %j', async (args, message) => {
    expect(await run(['study', ...args])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  });
});

function withoutSolveTimes(name: string, text: string) {
  if (!name.endsWith('.csv')) return text.replace(/"medianSolveMs": [\d.]+/g, '');
  const rows = text.split('\n').map((line) => line.split(','));
  return rows
    .map((row) => row.filter((_, column) => rows[0]![column] !== 'medianSolveMs'))
    .join('\n');
}
