import {
  type Action,
  type AssistAction,
  breaksOf,
  catalogueOf,
  clip,
  HOUR,
  type Interval,
  type JobAction,
  levelOf,
  MINUTE,
  parseInterval,
  type PlantState,
  presenceOf,
  type ProduceAction,
  reaches,
  show,
  stayOnWindows,
  subtract,
  type TrainAction,
  type WorkAction,
} from '@shiftloop/plant';
import { attendanceFaults, batchFaults, tradeFaults } from './batch-checks';
import { overlap } from './machine-checks';
import { isSameRun, placeFaults, productionFaults, sendFaults } from './work-checks';

/** What is wrong with one of a plan's actions, `all`. */
export function* actionFaults(
  state: PlantState,
  action: Action,
  all: Action[],
  planFrom: number,
): Generator<string> {
  const time = parseInterval(action);
  const startsInPeriod =
    time.from >= Math.max(planFrom, state.period.from) &&
    time.from < Math.min(time.to, state.period.to);
  if (
    !startsInPeriod ||
    (time.to > state.period.to && action.type !== 'start-batch' && action.type !== 'send')
  )
    yield 'it lies outside what remains of the period';
  if ('worker' in action && action.worker !== undefined)
    yield* workerFaults(state, action.worker, time);
  if ('hours' in action) yield* hoursFaults(state, action, time);
  if (action.type === 'produce' || action.type === 'assist' || action.type === 'train')
    yield* banFaults(state, action, time);
  if ('skill' in action && !catalogueOf(state.definition).skills.has(action.skill))
    yield 'the skill is unknown';
  if ('size' in action) yield* batchFaults(state, action, all);
  if ('material' in action) yield* tradeFaults(state, action, all);
  if ('operation' in action && 'worker' in action && action.worker !== undefined)
    yield* certificateFaults(
      state,
      action.worker,
      catalogueOf(state.definition).operations.get(action.operation)?.skill,
      time,
    );
  if (action.type === 'job') yield* jobFaults(state, action, time);
  if (action.type === 'produce') yield* productionFaults(state, action, all);
  if (action.type === 'produce' || action.type === 'setup') yield* placeFaults(state, action, time);
  if (
    action.type === 'assist' &&
    !all.some((other) => other.type === 'produce' && isSameRun(other, action))
  )
    yield 'no such run needs it';
  if (action.type === 'send') yield* sendFaults(state, action);
  if (action.type === 'operate') yield* attendanceFaults(state, action, all);
}

function* workerFaults(state: PlantState, id: string, time: Interval): Generator<string> {
  const worker = state.workers.get(id);
  if (!worker?.employed) yield `${show(id)} does not work here`;
  else {
    const { definition, period } = state;
    const present = [
      ...presenceOf(definition, worker.pattern, period),
      ...stayOnWindows(definition, worker.pattern, period),
    ];
    if (subtract(clip([time], period), present).length > 0) yield `${show(id)} is off shift`;
    if (breaksOf(definition, worker.pattern, period).some((pause) => overlap(pause, time)))
      yield `${show(id)} has a break`;
  }
  for (const absence of state.absences.values()) {
    if (absence.worker === id && !absence.cancelled && overlap(absence, time))
      yield `${show(id)} is absent`;
  }
}

function* banFaults(
  state: PlantState,
  action: ProduceAction | AssistAction | TrainAction,
  time: Interval,
): Generator<string> {
  for (const [id, pin] of state.pins) {
    const isSameTask =
      action.type === 'train' ? pin.skill === action.skill : pin.operation === action.operation;
    if (
      pin.mode === 'forbid' &&
      !pin.cancelled &&
      pin.worker === action.worker &&
      isSameTask &&
      overlap(pin, time)
    )
      yield `the pin ${show(id)} forbids it`;
  }
}

function* hoursFaults(
  state: PlantState,
  { type, hours }: WorkAction,
  { from, to }: Interval,
): Generator<string> {
  if (!(Math.abs(hours * HOUR - (to - from)) < 1)) yield `${hours} hours do not match its times`;
  const { roundToMinutes } = state.definition.control;
  if (
    type !== 'operate' &&
    type !== 'job' &&
    roundToMinutes > 0 &&
    (to - from) % (roundToMinutes * MINUTE) !== 0
  ) {
    yield `${hours} hours are not rounded to ${roundToMinutes} minutes`;
  }
}

function* jobFaults(state: PlantState, action: JobAction, time: Interval): Generator<string> {
  const job = state.jobs.get(action.job);
  if (!job || job.cancelled || job.completed) {
    yield `there is no open job ${show(action.job)}`;
    return;
  }
  if (time.from < job.from || time.to > job.to) yield "it lies outside the job's window";
  if (
    action.machine !== job.machine &&
    catalogueOf(state.definition).machines.has(job.machine ?? '')
  )
    yield `it needs ${show(job.machine)}`;
  yield* certificateFaults(state, action.worker, job.skill, time);
}

function* certificateFaults(
  state: PlantState,
  worker: string,
  skill: string | undefined,
  { to }: Interval,
): Generator<string> {
  const { skills } = catalogueOf(state.definition);
  if (skill === undefined || !skills.has(skill)) return;
  const qualification = state.workers.get(worker)?.qualifications.get(skill);
  const { threshold, signOff } = skills.get(skill)!;
  const holds =
    qualification &&
    reaches(levelOf(qualification), threshold) &&
    !qualification.revoked &&
    (qualification.signedOff || !signOff) &&
    to <= (qualification.expires ?? Infinity);
  if (!holds) yield `${show(worker)} is not certified in ${show(skill)} throughout`;
}
