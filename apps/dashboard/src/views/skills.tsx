import type { JSX } from 'preact';
import { answerOf, api, type Schema } from '../api/client';
import { usePlant, useProjection } from '../frame/plant';
import { Panel } from '../parts/panel';
import { type Column, Scroller, Table } from '../parts/table';
import { usePaging } from '../parts/use-paging';

export function SkillsView(): JSX.Element {
  const { nameOf } = usePlant();
  const matrix = useProjection((asOf) => answerOf(api.GET('/v1/plants/{id}/skill-matrix', asOf)));
  const cover = useProjection((asOf) => answerOf(api.GET('/v1/plants/{id}/cover', asOf)));
  const riskOf = ({
    needed,
    present,
    holders,
    soleHolder,
    solePresent,
  }: Schema['SkillCover']): string => {
    if (soleHolder !== undefined) return `! Only ${nameOf(soleHolder)} holds it`;
    if (solePresent !== undefined) return `! Only ${nameOf(solePresent)} is here`;
    return needed && present === 0 ? `✕ Nobody ${holders === 0 ? 'holds it' : 'is here'}` : '';
  };
  const columns: Column<Schema['SkillCover']>[] = [
    ['Skill', ({ id }) => id],
    ['Here', ({ present, holders }) => `${present} of ${holders}`, 'nowrap'],
    ['Risk', riskOf],
  ];
  return (
    <div class="split even">
      <Panel title="Skill levels" of={matrix}>
        {({ workers }) => <HeatMap workers={workers} />}
      </Panel>
      <Panel title="Cover" of={cover}>
        {({ skills }) => (
          <Table
            label="Cover"
            rows={skills.toSorted((a, b) => a.present - b.present)}
            columns={columns}
            pageSize={20}
            empty="The plant has no skills."
          />
        )}
      </Panel>
    </div>
  );
}

function HeatMap({ workers }: Schema['SkillMatrix']): JSX.Element {
  const {
    definition: { skills = [] },
    nameOf,
  } = usePlant();
  const { shown, controls } = usePaging(
    workers,
    'workers and skills',
    (row) =>
      [
        nameOf(row.id),
        ...row.skills.filter(({ certified }) => certified).map(({ skill }) => skill),
      ].join(' '),
    25,
  );
  if (workers.length === 0 || skills.length === 0)
    return <p class="muted">The plant has no workers with skills.</p>;
  return (
    <>
      <p class="muted">
        ✓ is a certificate, with the date on which it lapses if nothing more is learned.
      </p>
      {controls}
      <Scroller label="Skill levels">
        <table class="heat" aria-label="Skill levels">
          <thead>
            <tr>
              <th scope="col">Worker</th>
              {skills.map(({ id }) => (
                <th key={id} scope="col">
                  {id}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={row.id}>
                <th scope="row">{nameOf(row.id)}</th>
                {skills.map(({ id }) => (
                  <Cell key={id} cell={row.skills.find(({ skill }) => skill === id)} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </>
  );
}

function Cell({ cell }: { cell?: Schema['MatrixCell'] }): JSX.Element {
  const { time } = usePlant();
  if (!cell) return <td class="muted">–</td>;
  const { level, certified, lapses, lapsesBy } = cell;
  const background = certified
    ? `hsl(140 42% ${100 - 38 * level}%)`
    : `hsl(42 85% ${99 - 30 * level}%)`;
  return (
    <td style={{ background }} title={lapses && `Lapses by ${lapsesBy} on ${time.full(lapses)}`}>
      {certified && '✓ '}
      {level.toFixed(2)}
      {lapses && <small>{time.format(lapses, 'd LLL yyyy')}</small>}
    </td>
  );
}
