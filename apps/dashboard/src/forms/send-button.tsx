import type { JSX } from 'preact';
import { type InputEvent, sendEvent } from '../api/client';
import { useTask } from '../api/use-task';
import { usePlant } from '../frame/plant';

/** For an event that needs no form. */
export function SendButton({ text, event }: { text: string; event: InputEvent }): JSX.Element {
  const { id, at } = usePlant();
  const task = useTask();
  return (
    <>
      <button
        disabled={at !== undefined || task.isRunning}
        onClick={() => task.run(() => sendEvent(id, event))}
      >
        {text}
      </button>
      {task.error && (
        <span role="alert" class="critical">
          {' '}
          {task.error}
        </span>
      )}
    </>
  );
}
