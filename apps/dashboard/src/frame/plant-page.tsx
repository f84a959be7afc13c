import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { answerOf, api } from '../api/client';
import { useResource } from '../api/use-resource';
import { useStream } from '../api/use-stream';
import { useTicks } from '../api/use-ticks';
import { Problem } from '../parts/problem';
import { PlantTime } from '../text/plant-time';
import { AlertsView } from '../views/alerts';
import { BoardView } from '../views/board';
import { EventsView } from '../views/events';
import { GanttView } from '../views/gantt';
import { MachinesView } from '../views/machines';
import { PlanView } from '../views/plan';
import { ResultsView } from '../views/results';
import { RisksView } from '../views/risks';
import { SkillsView } from '../views/skills';
import { StockView } from '../views/stock';
import { Commands } from './commands';
import { type Plant, PlantContext } from './plant';
import { goTo, linkTo, type Route } from './route';
import { SignOut } from './sign-in';
import { TimeSlider } from './time-slider';

const VIEWS: [name: string, title: string, view: () => JSX.Element][] = [
  ['board', 'Shift board', BoardView],
  ['gantt', 'Gantt', GanttView],
  ['plan', 'Why', PlanView],
  ['skills', 'Skills', SkillsView],
  ['stock', 'Stock and orders', StockView],
  ['machines', 'Machines', MachinesView],
  ['risks', 'Risks', RisksView],
  ['results', 'Results', ResultsView],
  ['alerts', 'Alerts', AlertsView],
  ['events', 'Events', EventsView],
];

/** Time passes without events too, and a dead link gives no error. */
const REFRESH_MS = 15_000;

async function basicsOf(
  id: string,
  at?: string,
): Promise<Pick<Plant, 'overview' | 'definition' | 'workers'>> {
  const asOf = {
    params: { path: { id }, query: { at } },
    signal: AbortSignal.timeout(4 * REFRESH_MS),
  };
  const [overview, { workers }, definition] = await Promise.all([
    answerOf(api.GET('/v1/plants/{id}/overview', asOf)),
    answerOf(api.GET('/v1/plants/{id}/attendance', asOf)),
    answerOf(api.GET('/v1/plants/{id}', { params: { path: { id } }, signal: asOf.signal })),
  ]);
  return { overview, workers, definition };
}

export function PlantPage({
  route,
  plants,
}: {
  route: Route & { plant: string };
  plants: string[];
}): JSX.Element {
  const { plant: id, at } = route;
  const stream = useStream(id);
  const version = stream.version + useTicks(REFRESH_MS);
  const { data, error } = useResource(() => basicsOf(id, at), at ?? '', version);
  const [dialog, open] = useState<ComponentChildren>(undefined);
  const [current, , View] = VIEWS.find(([name]) => name === route.view) ?? VIEWS[0]!;

  const plant = useMemo((): Plant | undefined => {
    if (!data) return undefined;
    const names = new Map(data.workers.map(({ id, name }) => [id, name ? `${name} (${id})` : id]));
    return {
      ...data,
      id,
      at,
      version,
      open,
      time: new PlantTime(data.overview.timeZone),
      nameOf: (worker) => names.get(worker) ?? worker,
    };
  }, [data]);
  const isStale = stream.isBroken || error !== undefined;

  return (
    <PlantContext.Provider value={plant && { ...plant, at, version }}>
      <header>
        <div class="row">
          <h1>Shiftloop</h1>
          <select
            aria-label="Plant"
            value={id}
            onChange={(event) => goTo({ plant: event.currentTarget.value, view: current })}
          >
            {plants.map((one) => (
              <option key={one} value={one}>
                {one}
              </option>
            ))}
          </select>
          <span class="grow">
            <span role="status" class={`tag ${isStale ? 'critical' : at ? 'warning' : 'good'}`}>
              {isStale ? '✕ Stale' : at ? '◀ Past' : '● Live'}
            </span>
          </span>
          {plant && <Commands />}
          <SignOut />
        </div>
        {plant && <TimeSlider route={route} />}
        <nav aria-label="Views">
          {VIEWS.map(([view, title]) => (
            <a
              key={view}
              href={linkTo({ ...route, view })}
              aria-current={view === current ? 'page' : undefined}
            >
              {view === 'alerts' && plant ? `${title} (${plant.overview.alerts.length})` : title}
            </a>
          ))}
        </nav>
      </header>
      <main>
        {isStale && (
          <Problem
            text={`${error ?? 'The live connection is lost'}. ${plant ? `This is the plant as of ${plant.time.full(plant.overview.at)}. ` : ''}Trying again…`}
          />
        )}
        {plant?.overview.plan?.status === 'fallback' && (
          <Problem
            text={`This plan is a fallback, made by a simple rule: ${plant.overview.plan.fallbackReason}.`}
          />
        )}
        {plant ? <View /> : !error && <p>Loading…</p>}
        {plant && dialog}
      </main>
    </PlantContext.Provider>
  );
}
