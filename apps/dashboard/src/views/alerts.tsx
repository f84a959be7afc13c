import type { JSX } from 'preact';
import type { Schema } from '../api/client';
import { usePlant } from '../frame/plant';
import { usePaging } from '../parts/use-paging';

export function AlertsView(): JSX.Element {
  const { shown, controls } = usePaging(
    usePlant().overview.alerts,
    'alerts',
    ({ text }) => text,
    20,
  );
  return (
    <section>
      <h2>Alerts</h2>
      {controls}
      <AlertList alerts={shown} />
    </section>
  );
}

export function AlertList({ alerts }: { alerts: Schema['Alert'][] }): JSX.Element {
  const { time } = usePlant();
  if (alerts.length === 0) return <p class="muted">Nothing needs attention.</p>;
  return (
    <ul class="plain">
      {alerts.map(({ severity, text, remedy, from }, index) => (
        <li key={index}>
          <span class={`tag ${severity}`}>
            {severity === 'critical' ? '✕ Critical' : '! Warning'}
          </span>{' '}
          {text}.
          <div class="muted">
            {from && `From ${time.short(from)}. `}
            {remedy && `It would help to ${remedy}.`}
          </div>
        </li>
      ))}
    </ul>
  );
}
