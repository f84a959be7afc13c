import type { JSX } from 'preact';
import { parse } from 'yaml';
import { answerOf, api, asUpload } from '../api/client';
import { useTask } from '../api/use-task';
import { Problem } from '../parts/problem';
import { goTo } from './route';
import { SignOut } from './sign-in';

async function define(file: File): Promise<void> {
  const id = (parse(await file.text()) as { id?: unknown } | null)?.id;
  if (typeof id !== 'string') throw new Error('This is no plant file: it has no id.');
  await answerOf(api.PUT('/v1/plants/{id}', { params: { path: { id } }, ...asUpload(file) }));
  goTo({ plant: id });
}

export function EmptyState({ error }: { error?: string }): JSX.Element {
  const task = useTask();
  return (
    <main>
      <h1>Shiftloop</h1>
      <Problem text={error ?? task.error} />
      {error === undefined && (
        <section>
          <h2>No plant yet</h2>
          <p>
            A plant file describes shifts, people, machines and products. Start from{' '}
            <code>examples/workshop.yaml</code>, and load it here.
          </p>
          <label>
            Plant file{' '}
            <input
              type="file"
              accept=".yaml,.yml,.json"
              onChange={({ currentTarget: { files } }) =>
                files?.[0] && task.run(() => define(files[0]!))
              }
            />
          </label>
          <p>Or watch a simulated plant first:</p>
          <pre>npx shiftloop demo --port 3001</pre>
          <p>
            Other systems connect through the <a href="docs">HTTP API</a> or Kafka.
          </p>
        </section>
      )}
      <SignOut />
    </main>
  );
}
