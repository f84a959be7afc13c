import { msPerUnit } from '../problem/runs';
import { fit } from './fit';
import type { Ledger } from './ledger';
import type { Option, Turn } from './option';
import { lengthOf, msBetween, SCRAP_MS, stepsDown, stepsUp } from './shift';
import { NOBODY, type Round } from './style';
import { type Placement, runMs, SHORTEST_MS } from './task';
import { unitsToBegin } from './wants';

/** The run that an option comes to: with its crew, and as long as the round allows. Undefined if it is not worth starting. */
export function placementFor(
  ledger: Ledger,
  option: Option,
  { agent, round }: Turn,
): Placement | undefined {
  const { timeline } = ledger;
  const { operation: index, machine, setUpMs, lot, isOpen, isSame } = option;
  const operation = timeline.shift.operations[index]!;
  const crew = crewFor(ledger, agent, index, round);
  const fence = ledger.fenceFor(crew, machine);
  const until = fence < Infinity ? fence : undefined;
  const onlySetsUp = setUpMs > 0 && operation.people < 1;
  const fitted = (units: number, mayLeavePiece = false): Placement | undefined =>
    fit(timeline, { operation: index, machine, crew, units, onlySetsUp, mayLeavePiece, until });
  if (onlySetsUp) return fitted(0);

  const units = unitsFor(ledger, option, crew, round);
  if (units === 0 && !isOpen) return undefined;
  // A piece is left unfinished only where none can be finished, and its time was planned.
  const mayLeave =
    operation.isWhole &&
    (isOpen || timeline.progress[index]! < ledger.wants.of.get(index)!.progress - 1e-4);
  const attempt = (some: number): Placement | undefined => {
    const whole = fitted(some);
    if (whole?.runs.length || !mayLeave) return whole;
    const fewest = Math.min(some, Math.max(Number(!isOpen), operation.minUnits));
    return fitted(fewest, true) ?? whole;
  };
  const first = attempt(units);
  if (!first || first.runs.length === 0) return first;

  // Work of later periods turns a scrap into a run, and fills what is left of the last step of the grid.
  const most = ledger.unitsLeft(index, true);
  const unitMs = msPerUnit(operation, machine);
  const longerBy = (ms: number): number =>
    Math.min(most, first.begun + (operation.isWhole ? Math.floor(ms / unitMs) : ms / unitMs));
  const goesOn =
    isSame && !ledger.lastOf(agent)!.standing && timeline.duties[agent]?.to === first.from;
  const isScrappy = (one: Placement): boolean => !goesOn && runMs(one) < timeline.shift.scrapMs;
  const idleMs = runMs(first) - first.progress * unitMs;
  let placement = first;
  if (isScrappy(first) && most > units)
    placement =
      attempt(
        longerBy(SCRAP_MS - first.progress * unitMs + (operation.isWhole ? unitMs - 1 : 0)),
      ) ?? first;
  else if (round.fills && idleMs >= SHORTEST_MS && longerBy(idleMs) > first.begun) {
    const filled = attempt(longerBy(idleMs));
    if (filled && filled.to <= first.to) placement = filled;
  }
  const finishes = placement.begun >= most - 1e-6 && !placement.task.mayLeavePiece;
  const isWorthIt = timeline.shift.shunsScraps ? lot.need?.completes : lot.need?.isDue;
  const isNeeded = finishes || (round.allowsScraps && isWorthIt) || isOpen;
  return isScrappy(placement) && !isNeeded ? undefined : placement;
}

/** A team's other members are those who are free first, and then for longest. */
function crewFor(ledger: Ledger, agent: number, index: number, round: Round): number[] {
  const { shift, duties } = ledger.timeline;
  const { people, skill } = shift.operations[index]!;
  if (people <= 1) return agent === NOBODY ? [] : [agent];
  const roomOf = (worker: number): number => {
    const [person, duty] = [shift.people[worker]!, duties[worker]!];
    const room = Math.min(
      person.limitMs - duty.spentMs,
      msBetween(person.windows, duty.to, ledger.fenceFor([worker])),
    );
    return round.heedsShares ? Math.min(room, ledger.people.allowance(worker, skill)) : room;
  };
  const freeAt = (worker: number): number => Math.max(duties[worker]!.to, duties[agent]!.to);
  const mates = shift
    .staffOf(index)
    .filter((worker) => worker !== agent && roomOf(worker) >= SHORTEST_MS)
    .sort((a, b) => freeAt(a) - freeAt(b) || roomOf(b) - roomOf(a));
  return [agent, ...mates.slice(0, people - 1)];
}

/** What a round lets one run have of all that is left. */
function unitsFor(ledger: Ledger, option: Option, crew: number[], round: Round): number {
  const { shift } = ledger.timeline;
  const { operation: index, machine, lot, isOpen } = option;
  const operation = shift.operations[index]!;
  const { isWhole, minUnits } = operation;
  const ms = longestMs(ledger, option, crew, round);
  if (ms < SHORTEST_MS) return 0;
  const unitMs = msPerUnit(operation, machine);
  const inTime = Math.max(shift.stepMs, stepsDown(shift, ms + shift.stepMs / 2 - 1)) / unitMs;
  let allowed = isWhole ? Math.max(1, Math.round(inTime)) : inTime;
  const inLot = lot.upTo - ledger.progressOf(index);
  if (round.byLot && inLot > 1e-6) {
    const inSteps = stepsUp(shift, inLot * unitMs) / unitMs;
    allowed = Math.min(allowed, unitsToBegin(operation, isWhole ? inSteps - 0.5 : inSteps) || 1);
  }
  const left = ledger.unitsLeft(index, round.worksAhead);
  // What would be too little for a run of its own goes with this one.
  const units =
    (left - allowed) * unitMs < SHORTEST_MS || left - allowed < minUnits ? left : allowed;
  return isOpen ? units : Math.max(units, Math.min(minUnits, ledger.unitsLeft(index, true)));
}

function longestMs(
  ledger: Ledger,
  { operation: index, machine, lot, setUpMs }: Option,
  crew: number[],
  round: Round,
): number {
  const { shift, machines, duties } = ledger.timeline;
  const operation = shift.operations[index]!;
  const { skill, hands, isWhole } = operation;
  const limits: number[] = [];
  if (round.turn < 1) limits.push(Math.max(SCRAP_MS, round.turn * lengthOf(shift)));
  if (round.worksAhead) limits.push(ledger.roomAheadMs());
  if (round.heedsShares && machine !== undefined)
    limits.push(ledger.machines.allowance(machine, index));
  if (round.heedsShares && hands > 0)
    for (const worker of crew)
      limits.push(
        ledger.people.allowance(worker, skill) / Math.min(1, hands) -
          (worker === crew[0] ? setUpMs : 0),
      );
  const start =
    Math.max(machines[machine ?? -1]?.freeFrom ?? 0, duties[crew[0] ?? -1]?.from ?? shift.from) +
    setUpMs;
  const shortest = Math.max(shift.stepMs, isWhole ? msPerUnit(operation, machine) : SHORTEST_MS);
  if (round.byLot && lot.by >= start + shortest) limits.push(stepsDown(shift, lot.by - start));
  return Math.min(...limits);
}
