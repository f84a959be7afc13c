import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { newId, sendEvent } from '../api/client';
import { useTask } from '../api/use-task';
import { usePlant } from '../frame/plant';
import { Problem } from '../parts/problem';
import { Dialog } from './dialog';
import type { EventForm } from './event-forms';
import { Fields, type Values, valuesOf } from './fields';

export function ReportDialog({
  form,
  initial = {},
}: {
  form: EventForm;
  initial?: Values;
}): JSX.Element {
  const plant = usePlant();
  const task = useTask();
  // The same on a second try, in case only the answer to the first was lost.
  const [id] = useState(newId);
  const submit = (event: Event): void => {
    event.preventDefault();
    const values = valuesOf(event.target as HTMLFormElement);
    task.run(() =>
      sendEvent(plant.id, form.eventOf(values, plant, id), id).then(() => plant.open()),
    );
  };
  return (
    <Dialog title={form.title}>
      <form onSubmit={submit}>
        <Fields
          fields={form
            .fields(plant)
            .map((field) => ({ ...field, initial: initial[field.name] ?? field.initial }))}
        />
        <Problem text={task.error} />
        <p>
          <button class="primary" disabled={task.isRunning}>
            Send
          </button>
        </p>
      </form>
    </Dialog>
  );
}
