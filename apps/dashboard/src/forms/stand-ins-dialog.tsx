import type { JSX } from 'preact';
import { answerOf, api, type Schema } from '../api/client';
import { usePlant, useProjection } from '../frame/plant';
import { Panel } from '../parts/panel';
import { type Column, Table } from '../parts/table';
import { heading, number } from '../text/wording';
import { Dialog } from './dialog';

export function StandInsDialog({ worker }: { worker: string }): JSX.Element {
  const { id, nameOf } = usePlant();
  const ranking = useProjection(({ params: { query } }) =>
    answerOf(
      api.GET('/v1/plants/{id}/workers/{worker}/stand-ins', {
        params: { path: { id, worker }, query },
      }),
    ),
  );
  const columns: Column<Schema['StandIn']>[] = [
    ['Who', (standIn) => nameOf(standIn.id)],
    ['Readiness', ({ readiness }) => heading(readiness)],
    ['Free hours', ({ freeHours }) => number(freeHours), 'number'],
    ['Level', ({ level }) => number(level), 'number'],
    ['Training hours', ({ trainingHours }) => number(trainingHours), 'number'],
  ];
  return (
    <Dialog title={`Stand-ins for ${nameOf(worker)}`}>
      <Panel title="Best first" of={ranking}>
        {({ skills }) =>
          skills.length === 0
            ? 'This worker holds no certificate, so anybody can stand in.'
            : skills.map((skill) => (
                <div key={skill.id}>
                  <h3>{skill.id}</h3>
                  <Table
                    label={`Stand-ins in ${skill.id}`}
                    rows={skill.standIns}
                    columns={columns}
                    empty="Nobody holds this skill or can be trained in it."
                  />
                </div>
              ))
        }
      </Panel>
    </Dialog>
  );
}
