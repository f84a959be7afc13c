import { addTo, groupBy, HOUR, keyOf, sumOf } from '@shiftloop/plant';
import { addShare, hoursOf, noShares } from '../course/allocation';
import { netOutput } from '../course/schedule';
import { inputsOf } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { permittedHours } from '../problem/workers';
import {
  type Column,
  type PeriodColumns,
  readAllocation,
  readKept,
  total,
} from '../program/columns';
import { addResourceRules } from '../program/resource-rules';
import { netOutputTerms } from '../program/stock-block';
import { Program } from '../solver/program';
import { type Solver, withSession } from '../solver/session';
import { type Finish, finishesOf } from './finishing';
import type { Quota } from './quota';

// Rewards for one slot. Each rank outweighs what the ranks below it can gain by displacing it.
const PINNED = 200_000;
const TRAINING = 10_000;
const PRESSING = 1500;
const WHOLE_SLOT = 500;
const PART_SLOT = 50;
const ORDER_RANKS = 200;
const REMNANT = 10;
const KEPT = 4;
const URGENCY = 2;
const AS_PLANNED = 0.5;

/** A small shop is rounded exactly. In a large one the proof would take longer than the rounding. */
const GAP_FOR_A_RUN = 2e-7;

/** Less than this share of a slot is noise, and is not rounded up. */
const NOISE = 1e-5;

/**
 * Rounds the first period to whole slots. Training is rounded up and comes first, because a
 * certificate may hang on its last minutes. Each operation is rounded up where time and inputs allow.
 */
export function roundToSlots(solver: Solver, problem: Problem, exact: Quota): Quota | undefined {
  const slot = problem.slotMs / HOUR;
  const program = new Program();
  const columns = addColumns(program, problem, exact, slot);
  addResourceRules({ program, problem, period: 0, columns, hoursPerUnit: slot });
  rewardTraining(program, columns, exact, slot);
  if (exact.rushes?.length) rewardSameHands(program, columns, exact, slot);
  const finishes = finishesOf(problem, exact.allocation, slot);
  const remnants = rewardProduction(program, problem, columns, exact, slot, finishes);
  const inputs = inputsOf(problem.operations);
  const exactOutput = netOutput(problem, exact.allocation, 0);
  const output = netOutputTerms(problem, columns, 0, slot);
  for (const { operation, column, pace } of remnants)
    for (const [material, terms] of netOutputTerms(
      problem,
      { runs: [{ operation, column }] },
      0,
      slot * (pace - 1),
    ))
      output.get(material)!.push(...terms);
  for (const [material, terms] of output) {
    const { maxStock, batchOutputs, arrivals } = problem.materials[material]!;
    const stock = problem.materials[material]!.stock + arrivals[0]!;
    if (inputs.has(material)) program.atLeast(terms, -stock);
    program.atMost(terms, Math.max(0, exactOutput[material]!, maxStock - stock - batchOutputs[0]!));
  }

  const solution = withSession(solver, program, (session) => {
    // Without inputs and shared machines this is a network flow, whose relaxation is whole already.
    const relaxed = session.solveRelaxation(solver.deadline);
    const isWhole = relaxed?.values.every((value) => Math.abs(value - Math.round(value)) < 1e-7);
    return isWhole
      ? relaxed
      : session.solveIntegers(solver.deadline, GAP_FOR_A_RUN * columns.runs.length);
  });
  const slots = solution?.values.map(Math.round);
  return (
    slots && {
      allocation: readAllocation(columns, slots, slot),
      kept: readKept(columns, slots, slot),
      rushes: exact.rushes,
      pressing: new Map(
        [...finishes].map(([operation, { pressingSlots }]) => [operation, pressingSlots * slot]),
      ),
      remnants: new Map(
        remnants
          .filter(({ column }) => slots[column]! > 0)
          .map(({ operation, pace }) => [operation, pace]),
      ),
    }
  );
}

function addColumns(
  program: Program,
  problem: Problem,
  { allocation }: Quota,
  slot: number,
): PeriodColumns {
  const columns = noShares<Column>();
  const running = new Set(allocation.runs.map(({ operation }) => operation));
  const planned = new Set(allocation.work.map(({ worker, skill }) => keyOf(worker, skill)));
  const plannedRuns = new Set(
    allocation.runs.map(({ operation, machine }) => keyOf(operation, machine)),
  );

  for (const operation of running) {
    const { machines } = problem.operations[operation]!;
    for (const machine of machines.length === 0 ? [undefined] : machines) {
      const cost = plannedRuns.has(keyOf(operation, machine)) ? 0 : AS_PLANNED;
      columns.runs.push({ operation, machine, column: program.integerColumn(cost, Infinity) });
    }
  }
  for (const skill of new Set(
    [...running].map((operation) => problem.operations[operation]!.skill),
  )) {
    problem.workers.forEach((person, worker) => {
      if (!person.abilities[skill]!.certified || permittedHours(person, skill, 0) === 0) return;
      const cost = planned.has(keyOf(worker, skill)) ? 0 : AS_PLANNED;
      columns.work.push({ worker, skill, column: program.integerColumn(cost, Infinity) });
    });
  }
  for (const { worker, skill } of allocation.training) {
    columns.training.push({ worker, skill, column: program.integerColumn(0, Infinity) });
  }
  problem.standing.forEach((booking, standing) => {
    addShare(columns, booking, {
      standing,
      column: program.integerColumn(
        booking.pin === undefined ? -KEPT : -PINNED,
        Math.round(hoursOf(booking) / slot),
      ),
    });
  });
  return columns;
}

function rewardTraining(
  program: Program,
  columns: PeriodColumns,
  { allocation }: Quota,
  slot: number,
): void {
  const wanted = new Map<string, number>();
  for (const { worker, skill, hours } of allocation.training)
    addTo(wanted, keyOf(worker, skill), hours / slot);
  for (const [key, shares] of groupBy(columns.training, ({ worker, skill }) =>
    keyOf(worker, skill),
  )) {
    const trained = program.column(-TRAINING, Math.ceil((wanted.get(key) ?? 0) - NOISE));
    program.equal([...total(shares), [trained, -1]], 0);
  }
}

/** A rush may need everybody whom the exact solution gave its skill, and not just their sum of hours. */
function rewardSameHands(
  program: Program,
  columns: PeriodColumns,
  { allocation }: Quota,
  slot: number,
): void {
  const shares = groupBy(columns.work, ({ worker, skill }) => keyOf(worker, skill));
  for (const [key, own] of groupBy(allocation.work, ({ worker, skill }) => keyOf(worker, skill))) {
    const slots = Math.ceil(sumOf(own, ({ hours }) => hours) / slot - NOISE);
    program.atLeast([...total(shares.get(key) ?? []), [program.column(-AS_PLANNED, slots), -1]], 0);
  }
}

/** A last slot for which the inputs do not last. Without it, the last units of an order would never be made. */
interface Remnant {
  operation: number;
  column: number;
  pace: number;
}

function rewardProduction(
  program: Program,
  problem: Problem,
  columns: PeriodColumns,
  { allocation }: Quota,
  slot: number,
  finishes: Map<number, Finish>,
): Remnant[] {
  const remnants: Remnant[] = [];
  const ranks = [
    ...new Set(
      [...finishes]
        .filter(([, { needsAll }]) => needsAll)
        .map(([operation]) => problem.operations[operation]!.urgency),
    ),
  ].sort((a, b) => b - a);
  const wanted = new Map<number, number>();
  for (const { operation, hours } of allocation.runs) addTo(wanted, operation, hours / slot);
  const values = problem.operations.map(({ outputs }) =>
    sumOf(outputs, ({ material, perHour }) => perHour * problem.materials[material]!.backlogCost),
  );
  const highestValue = values.reduce(
    (highest, value) => Math.max(highest, value),
    Number.MIN_VALUE,
  );

  for (const [operation, runs] of groupBy(columns.runs, (run) => run.operation)) {
    const slots = wanted.get(operation) ?? 0;
    const whole = Math.floor(slots + NOISE);
    const part = Math.max(0, slots - whole);
    const { needsAll, pressingSlots = 0 } = finishes.get(operation) ?? {};
    const urgency = (URGENCY * values[operation]!) / highestValue;
    if (pressingSlots > 0)
      program.atLeast([...total(runs), [program.column(-PRESSING, pressingSlots), -1]], 0);
    // An order's last minutes come before the whole slots of a less urgent one.
    const step = ORDER_RANKS / ranks.length;
    const rank = needsAll ? step * (1 + ranks.indexOf(problem.operations[operation]!.urgency)) : 0;
    const wholeSlots = program.column(-WHOLE_SLOT - (rank || urgency), whole);
    const partSlot = program.column(
      rank ? -WHOLE_SLOT - rank + step / 2 : -PART_SLOT - urgency * part,
      Math.ceil(part - NOISE),
    );
    program.equal([...total(runs), [wholeSlots, -1], [partSlot, -1]], 0);
    if (!needsAll || part <= NOISE || problem.operations[operation]!.inputs.length === 0) continue;
    const column = program.integerColumn(Math.min(REMNANT, step / 4), 1);
    program.atMost(
      [
        [column, 1],
        [partSlot, -1],
      ],
      0,
    );
    remnants.push({ operation, column, pace: Number(part.toFixed(9)) });
  }
  return remnants;
}
