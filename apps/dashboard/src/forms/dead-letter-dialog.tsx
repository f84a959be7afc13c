import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { answerOf, api, asUpload, type Schema } from '../api/client';
import { useTask } from '../api/use-task';
import { usePlant } from '../frame/plant';
import { Problem } from '../parts/problem';
import { Dialog } from './dialog';

export function DeadLetterDialog({ letter }: { letter: Schema['DeadLetterView'] }): JSX.Element {
  const { open } = usePlant();
  const task = useTask();
  const [text, setText] = useState(editable(letter));
  const params = { path: { letter: String(letter.id) } };
  const finish = (request: () => Promise<unknown>) => (): void =>
    task.run(() => request().then(() => open()));
  const resubmit = finish(() =>
    answerOf(
      api.POST('/v1/dead-letters/{letter}/resubmit', { params, ...asUpload(new File([text], '')) }),
    ),
  );
  const dismiss = finish(() => answerOf(api.POST('/v1/dead-letters/{letter}/dismiss', { params })));
  return (
    <Dialog title="Correct a dead letter">
      <p>{letter.reason}</p>
      <textarea
        aria-label="Event"
        rows={10}
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      <Problem text={task.error} />
      <p class="row">
        <button class="primary" disabled={task.isRunning} onClick={resubmit}>
          Resubmit
        </button>
        <button disabled={task.isRunning} onClick={dismiss}>
          Dismiss
        </button>
      </p>
    </Dialog>
  );
}

/** A binary-mode message becomes a whole event, so that its headers can be corrected too. */
function editable({ payload, attributes }: Schema['DeadLetterView']): string {
  return attributes ? `${JSON.stringify(attributes).slice(0, -1)},"data":${payload}}` : payload;
}
