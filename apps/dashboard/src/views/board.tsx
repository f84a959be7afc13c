import type { JSX } from 'preact';
import type { Action } from '../api/client';
import { PIN, taskValue } from '../forms/event-forms';
import { ReportDialog } from '../forms/report-dialog';
import { SendButton } from '../forms/send-button';
import { StandInsDialog } from '../forms/stand-ins-dialog';
import { usePlant } from '../frame/plant';
import { NoPlan } from '../parts/no-plan';
import { actionColumns } from '../parts/plan-parts';
import { Table } from '../parts/table';
import { usePaging } from '../parts/use-paging';
import { heading, taskOf } from '../text/wording';
import { AlertList } from './alerts';

const ALERTS_BESIDE_BOARD = 4;

export function BoardView(): JSX.Element {
  const plant = usePlant();
  const { id, overview, time, workers } = plant;
  const { plan, period, alerts } = overview;
  return (
    <div class="split">
      <section>
        <div class="row">
          <h2 class="grow">
            {heading(period.shift)} shift, {time.full(period.from)}–{time.clock(period.to)}
          </h2>
          <button onClick={() => print()}>Print</button>
        </div>
        <p class="muted">
          {id}: {workers.filter(({ status }) => status === 'present').length} present.
          {plan &&
            ` Revision ${plan.revision}, made at ${time.clock(plan.at)}, for the time from ${time.clock(plan.from)} on.`}
        </p>
        {plan ? (
          <Table
            label="Shift board"
            rows={plan.actions}
            columns={[
              ...actionColumns(plant),
              ['Overrule', (action) => <PinButton action={action} />, 'screen-only'],
            ]}
            empty="Nothing needs doing in this period."
          />
        ) : (
          <NoPlan />
        )}
      </section>
      <div class="stack screen-only">
        <Absentees />
        <Pins />
        <section>
          <h2>Alerts</h2>
          <AlertList alerts={alerts.slice(0, ALERTS_BESIDE_BOARD)} />
          {alerts.length > ALERTS_BESIDE_BOARD && (
            <p class="muted">{alerts.length - ALERTS_BESIDE_BOARD} more are under Alerts.</p>
          )}
        </section>
      </div>
    </div>
  );
}

function PinButton({ action }: { action: Action }): JSX.Element | null {
  const { at, open, time, nameOf } = usePlant();
  if (
    (action.type !== 'produce' && action.type !== 'train') ||
    action.worker === undefined ||
    action.pin !== undefined
  )
    return null;
  const initial = {
    worker: action.worker,
    task: taskValue(action),
    machine: 'machine' in action ? action.machine : undefined,
    from: time.toInput(action.from),
    to: time.toInput(action.to),
  };
  return (
    <button
      aria-label={`Pin ${taskOf(action)} for ${nameOf(action.worker)}`}
      disabled={at !== undefined}
      onClick={() => open(<ReportDialog form={PIN} initial={initial} />)}
    >
      Pin
    </button>
  );
}

function Absentees(): JSX.Element {
  const { workers, nameOf, open } = usePlant();
  const absent = workers.filter(({ status }) => status === 'absent');
  const { shown, controls } = usePaging(absent, 'absent workers', ({ id }) => nameOf(id), 6);
  return (
    <section>
      <h2>Absent</h2>
      {absent.length === 0 && <p class="muted">Nobody on this shift.</p>}
      {controls}
      <ul class="plain">
        {shown.map(({ id }) => (
          <li key={id} class="row">
            <span class="grow">{nameOf(id)}</span>
            <button
              aria-label={`Stand-ins for ${nameOf(id)}`}
              onClick={() => open(<StandInsDialog worker={id} />)}
            >
              Stand-ins
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Pins(): JSX.Element | null {
  const { overview, nameOf, time } = usePlant();
  if (overview.pins.length === 0) return null;
  return (
    <section>
      <h2>Pins</h2>
      <ul class="plain">
        {overview.pins.map(
          ({ pin, mode, worker, operation, skill, machine, from, to, conflict }) => (
            <li key={pin}>
              {nameOf(worker)} must {mode === 'forbid' && 'not '}
              {operation === undefined ? `train in ${skill}` : `do ${operation}`}
              {machine && ` on ${machine}`}
              <div class="row">
                <span class="muted grow">
                  {time.short(from)} until {to ? time.short(to) : 'further notice'}
                </span>
                <SendButton text="Remove" event={{ type: 'pin.removed', data: { pin } }} />
              </div>
              {conflict && <div class="critical">✕ Set aside: {conflict}</div>}
            </li>
          ),
        )}
      </ul>
    </section>
  );
}
