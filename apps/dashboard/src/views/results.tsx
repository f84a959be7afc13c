import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { answerOf, api, type Schema } from '../api/client';
import { usePlant, useProjection } from '../frame/plant';
import { Chart } from '../parts/chart';
import { Panel } from '../parts/panel';
import { type Column, Table } from '../parts/table';
import { heading, number, percent, signed } from '../text/wording';

type Shift = Schema['ShiftResult'];

const PARTS = ['holding', 'backlog', 'production', 'training', 'trade'] as const;

const OUTPUT_COLUMNS: Column<Schema['Output']>[] = [
  ['Material', ({ material }) => material],
  ['Planned', ({ planned }) => number(planned), 'number'],
  ['Actual', ({ actual }) => number(actual), 'number'],
  ['Gap', ({ planned, actual }) => signed(actual - planned), 'number'],
];

export function ResultsView(): JSX.Element {
  const { time } = usePlant();
  const results = useProjection((asOf) => answerOf(api.GET('/v1/plants/{id}/shifts', asOf)));
  const [chosen, choose] = useState<string | undefined>(undefined);
  const shifts = results.data?.shifts ?? [];
  const shown = shifts.find(({ from }) => from === chosen) ?? shifts.at(-1);
  const nameOf = ({ from, shift }: Shift): string => `${time.format(from, 'ccc d LLL')} ${shift}`;
  const columns: Column<Shift>[] = [
    [
      'Shift',
      (shift) => (
        <button
          aria-pressed={shift === shown}
          class={shift === shown ? 'primary' : undefined}
          onClick={() => choose(shift.from)}
        >
          {nameOf(shift)}
        </button>
      ),
    ],
    ['Cost', ({ cost }) => number(cost), 'number'],
    ['Shipped in time', ({ service }) => percent(service) || 'nothing due', 'number'],
    ['Training hours', ({ trainingHours }) => number(trainingHours), 'number'],
  ];
  const series = PARTS.map((part) => ({
    name: heading(part),
    type: 'bar' as const,
    stack: 'cost',
    barMaxWidth: 60,
    data: shifts.map(({ costs }) => costs[part]),
  }));

  return (
    <div class="split even">
      <Panel title="Cost and service by shift" of={results}>
        {() => (
          <>
            {shown && (
              <Chart label="Cost by shift" categories={shifts.map(nameOf)} series={series} />
            )}
            <Table
              label="Shifts"
              rows={shifts.toReversed()}
              columns={columns}
              pageSize={12}
              empty="No shift has ended yet."
            />
          </>
        )}
      </Panel>
      {shown && (
        <section>
          <h2>Plan against actual, {nameOf(shown)}</h2>
          <Table
            label="Plan against actual"
            rows={shown.outputs}
            columns={OUTPUT_COLUMNS}
            pageSize={15}
            empty="Nothing was planned or made."
          />
        </section>
      )}
    </div>
  );
}
