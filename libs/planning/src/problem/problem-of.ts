import {
  apprenticeshipsOf,
  DEFAULT_POLICY,
  dutyOf,
  forecastYield,
  hoursIn,
  type PlantState,
  type Policy,
  workDone,
  Workload,
} from '@shiftloop/plant';
import { addBatchOutputs, canStart, givenBatches, slotsOf, tasksOf } from './batches';
import { withTenures } from './book/later-shifts';
import { stepsOf } from './book/steps';
import { scheduledTraining } from './cross-training';
import { Expectations } from './expectations';
import { frameOf } from './frame';
import { goodsOf } from './goods';
import { coarsened, mergeHedges } from './hedges/hedge';
import { stockHedgesOf } from './hedges/stock-hedges';
import { trainingHedgesOf } from './hedges/training-hedges';
import { jobsOf } from './job-slots';
import { machinesOf } from './machines';
import { operationsOf } from './operations';
import { resolvePins } from './pins';
import type { Problem } from './problem';
import { skillsOf, withLaterDemand } from './skills';
import { staffingNotes } from './staffing-notes';
import { standingBookings } from './standing';
import { terminalConditionOf } from './terminal-condition';
import { TERMS } from './terms';
import { wholeSlots, workersOf } from './workers';

const LARGE_WORKFORCE = 100;

/** Turns a state into the question "what should be done from now on?". */
export function problemOf(state: PlantState, asked?: Policy): Problem {
  const { definition, progress } = state;
  const { control } = definition;
  const policy = asked ?? control.policy ?? DEFAULT_POLICY;
  const terms = TERMS[policy];
  const workload = terms.hedges ? new Workload(state) : undefined;
  const apprenticeships = workload ? apprenticeshipsOf(workload) : [];
  const expectations = new Expectations(state, workload);
  const frame = frameOf(state);
  const { availability, allowance, remaining, shifts, slotMs } = frame;
  const periods = frame.periods.with(0, remaining);

  const tasks = tasksOf(definition);
  const given = givenBatches(state, tasks, periods);
  const operations = operationsOf(
    definition,
    (operation) =>
      frame.periods.map(
        (period) => forecastYield(state, operation.id, period) ?? expectations.yieldOf(operation),
      ),
    (supplier) => availability.supplierBack(supplier),
  );
  const skills = skillsOf(definition, allowance, expectations);
  const people = workersOf(state, frame);
  for (const { hours } of people) hours[0] = wholeSlots(hours[0]!, slotMs);
  const periodMs = (frame.window.at(-1)!.from - frame.window[0]!.from) / (frame.window.length - 1);
  const shop = {
    terms,
    periods,
    skills,
    tasks,
    operations,
    workers: withTenures({ workers: people, skills, terms, periods }, apprenticeships, periodMs),
    machines: machinesOf(state, frame, given, expectations),
    steps: stepsOf(definition, operations, tasks),
  };
  const { book, ...goods } = goodsOf(state, frame, shop, expectations);
  addBatchOutputs(state, periods, goods.materials);

  const openHours = periods.map((period) => hoursIn(dutyOf(definition, {}, period)));
  const parts = {
    ...shop,
    ...goods,
    policy,
    gapPrice: terms.pricesSkillGaps ? control.gapPrice : 0,
    optimalityGap: control.optimalityGap ?? (people.length > LARGE_WORKFORCE ? 0.01 : 0.001),
    current: { period: state.period, actions: progress.actions ?? [], begun: progress.begun },
    shifts,
    slotMs,
    capacityHours: allowance(() => control.capacityHours, 'capacity'),
    overtime: definition.overtime && { cost: definition.overtime.cost },
    openHours,
    skills: terms.pricesSkillGaps
      ? withLaterDemand(skills, goods.operations, goods.materials, periods.length)
      : skills,
    given,
    slots: slotsOf(state, tasks, periods, given, availability).filter((slot) =>
      canStart(slot, tasks[slot.task]!, openHours, goods),
    ),
  };
  const pinned = { ...parts, ...terminalConditionOf(state, parts), ...resolvePins(state, parts) };
  const jobs = jobsOf(state, pinned, availability);
  const posed = {
    ...pinned,
    ...jobs,
    notes: [...pinned.notes, ...jobs.notes, ...staffingNotes(state, frame.window)],
    hedges: { stock: [], training: [] },
  };
  const problem = {
    ...posed,
    scheduled:
      terms.training === 'fixed'
        ? scheduledTraining(state, posed, workDone(state, remaining.from))
        : [],
    standing: standingBookings(state, posed),
  };
  if (!workload) return problem;
  const hedges = {
    stock: coarsened(
      mergeHedges(
        stockHedgesOf(problem, workload),
        book?.minStocks() ?? [],
        book && workload.uses('work-ahead') ? book.workAhead() : [],
      ),
    ),
    training: trainingHedgesOf(problem, workload, apprenticeships),
  };
  return { ...problem, hedges };
}
