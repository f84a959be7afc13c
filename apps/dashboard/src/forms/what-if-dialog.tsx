import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { answerOf, api, type InputEvent, newId, type Schema } from '../api/client';
import { useTask } from '../api/use-task';
import { usePlant } from '../frame/plant';
import { Difference } from '../parts/plan-parts';
import { Problem } from '../parts/problem';
import { eventSummary, number, signed } from '../text/wording';
import { Dialog } from './dialog';
import { ABSENCE, BREAKDOWN, ORDER, PIN } from './event-forms';
import { Fields, valuesOf } from './fields';

const FORMS = [ABSENCE, BREAKDOWN, ORDER, PIN];

export function WhatIfDialog(): JSX.Element {
  const latest = usePlant();
  // Every try is about the moment at which the dialog was opened, so that they can be compared.
  const [plant] = useState(latest);
  const [form, setForm] = useState(ABSENCE);
  const [{ events, answer }, setTrial] = useState<{
    events: InputEvent[];
    answer?: Schema['WhatIfAnswer'];
  }>({ events: [] });
  const task = useTask();
  const compare = async (events: InputEvent[]): Promise<void> => {
    const request = { params: { path: { id: plant.id } }, body: { events, at: plant.overview.at } };
    setTrial({
      events,
      answer:
        events.length > 0
          ? await answerOf(api.POST('/v1/plants/{id}/what-if', request))
          : undefined,
    });
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    const values = valuesOf(event.target as HTMLFormElement);
    task.run(() => compare([...events, form.eventOf(values, plant, newId())]));
  };

  return (
    <Dialog title="What if…">
      <p class="muted">
        Plans the plant as of {plant.time.full(plant.overview.at)} with and without these events.
        Nothing is stored.
      </p>
      <form onSubmit={submit}>
        <label for="supposed">Suppose </label>
        <select
          id="supposed"
          onChange={(event) => setForm(FORMS[event.currentTarget.selectedIndex]!)}
        >
          {FORMS.map(({ noun }) => (
            <option key={noun}>{noun}</option>
          ))}
        </select>
        <Fields key={form.noun} fields={form.fields(plant)} />
        <Problem text={task.error} />
        <p>
          <button class="primary" disabled={task.isRunning}>
            {task.isRunning ? 'Planning…' : 'Add and compare'}
          </button>
        </p>
      </form>
      <ul class="plain">
        {events.map((event, index) => (
          <li key={index} class="row">
            <span class="grow">
              {event.type}: {eventSummary(event, plant.time)}
            </span>
            <button
              disabled={task.isRunning}
              onClick={() => task.run(() => compare(events.toSpliced(index, 1)))}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
      <div aria-live="polite">{answer && <Comparison answer={answer} />}</div>
    </Dialog>
  );
}

function Comparison({
  answer: { plan, baseline, difference, anomalies },
}: {
  answer: Schema['WhatIfAnswer'];
}): JSX.Element {
  const fallbacks = [baseline, plan].flatMap(({ fallbackReason }) =>
    fallbackReason ? `One of the plans is a fallback: ${fallbackReason}` : [],
  );
  const problems = [
    ...fallbacks,
    ...[...anomalies, ...plan.conflicts].map(({ reason }) => `This cannot apply: ${reason}`),
  ];
  return (
    <section>
      <h3>
        Cost over the horizon: {number(plan.objective)} instead of {number(baseline.objective)} (
        {signed(difference.objective)})
      </h3>
      <Problem text={problems.join('\n') || undefined} />
      <Difference difference={difference} />
    </section>
  );
}
