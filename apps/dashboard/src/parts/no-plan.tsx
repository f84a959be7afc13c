import type { JSX } from 'preact';
import { answerOf, api } from '../api/client';
import { usePlant, useProjection } from '../frame/plant';
import { linkTo } from '../frame/route';

/** The link is the way into a replayed plant, whose plans all lie in the past. */
export function NoPlan(): JSX.Element {
  const { id, at, time } = usePlant();
  const query = { type: 'plan.issued', order: 'newest', limit: 1, brief: true } as const;
  const latest = useProjection(() =>
    answerOf(api.GET('/v1/plants/{id}/events', { params: { path: { id }, query } })),
  ).data?.items[0];
  return (
    <p class="muted">
      {at
        ? 'No plan had been issued for this period by then.'
        : 'There is no plan for this period yet. One appears within seconds if a controller is running.'}{' '}
      {latest && (
        <a href={linkTo({ plant: id, at: latest.time })}>
          Go to the latest plan, of {time.full(latest.time)}
        </a>
      )}
    </p>
  );
}
