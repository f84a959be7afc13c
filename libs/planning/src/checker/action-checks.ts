import {
  type Action,
  catalogueOf,
  HOUR,
  type Interval,
  isRostered,
  levelOf,
  MINUTE,
  parseInterval,
  type PlantState,
  type ProduceAction,
  reaches,
  show,
  type WorkAction,
} from '@shiftloop/plant';

/** What is wrong with one action, taken by itself. */
export function actionFaults(state: PlantState, action: Action, planFrom: number): string[] {
  const time = parseInterval(action);
  const inPeriod =
    time.from >= Math.max(planFrom, state.period.from) &&
    time.from < time.to &&
    time.to <= state.period.to;
  const knownSkill =
    action.type === 'produce' || catalogueOf(state.definition).skills.has(action.skill);
  return [
    ...(inPeriod ? [] : ['it lies outside what remains of the period']),
    ...(knownSkill ? [] : ['the skill is unknown']),
    ...workerFaults(state, action.worker, time),
    ...(action.type === 'assess' ? [] : hoursFaults(state, action, time)),
    ...(action.type === 'produce' ? productionFaults(state, action, time) : []),
  ];
}

function overlap(a: Interval, b: Interval): boolean {
  return a.from < b.to && b.from < a.to;
}

function* workerFaults(state: PlantState, id: string, time: Interval): Generator<string> {
  const worker = state.workers.get(id);
  if (!worker?.employed) yield `${show(id)} does not work here`;
  else if (!isRostered(state.definition, worker.pattern, state.period))
    yield `${show(id)} is off shift`;
  for (const absence of state.absences.values()) {
    if (absence.worker === id && !absence.cancelled && overlap(absence, time))
      yield `${show(id)} is absent`;
  }
}

function* hoursFaults(
  state: PlantState,
  { hours }: WorkAction,
  { from, to }: Interval,
): Generator<string> {
  if (!(Math.abs(hours * HOUR - (to - from)) < 1)) yield `${hours} hours do not match its times`;
  const { roundToMinutes } = state.definition.control;
  if (roundToMinutes > 0 && (to - from) % (roundToMinutes * MINUTE) !== 0) {
    yield `${hours} hours are not rounded to ${roundToMinutes} minutes`;
  }
}

function* productionFaults(
  state: PlantState,
  action: ProduceAction,
  time: Interval,
): Generator<string> {
  const operation = catalogueOf(state.definition).operations.get(action.operation);
  if (!operation) {
    yield 'the operation is unknown';
    return;
  }
  if (
    !(Math.abs(action.quantity - action.hours * operation.rate) <= 1e-6 * (1 + action.quantity))
  ) {
    yield `${action.hours} hours do not make ${action.quantity}`;
  }
  if (
    operation.skill !== undefined &&
    !staysCertified(state, action.worker, operation.skill, time)
  ) {
    yield `${show(action.worker)} is not certified in ${show(operation.skill)} throughout`;
  }
  if (action.machine === undefined) {
    if (operation.machines.length > 0) yield 'it names no machine';
  } else if (!operation.machines.includes(action.machine))
    yield `it cannot run on ${show(action.machine)}`;
  else if (isDown(state, action.machine, time)) yield `${show(action.machine)} is down`;
}

function staysCertified(
  state: PlantState,
  worker: string,
  skill: string,
  { to }: Interval,
): boolean {
  const qualification = state.workers.get(worker)?.qualifications.get(skill);
  if (!qualification) return false;
  const { threshold, signOff } = catalogueOf(state.definition).skills.get(skill)!;
  const { revoked, signedOff, expires = Infinity } = qualification;
  return (
    reaches(levelOf(qualification), threshold) &&
    !revoked &&
    (signedOff || !signOff) &&
    to <= expires
  );
}

function isDown(state: PlantState, machine: string, time: Interval): boolean {
  const { failure } = state.machines.get(machine)!;
  if (failure) {
    const { expectedBack = Infinity } = failure;
    if (expectedBack <= state.time || overlap({ from: failure.since, to: expectedBack }, time))
      return true;
  }
  return [...state.downtimes.values()].some(
    (downtime) => downtime.machine === machine && !downtime.cancelled && overlap(downtime, time),
  );
}
