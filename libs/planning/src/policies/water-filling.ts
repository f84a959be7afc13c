import { allocationOf, type Course } from '../course/allocation';
import { SkillLevels } from '../course/skill-levels';
import { netOutput } from '../course/stock-course';
import { timetable } from '../dispatch/timetable';
import { hoursToMake } from '../problem/operations';
import type { Booking, Problem } from '../problem/problem';
import type { Decision } from './decision';
import { closeSkillGaps, refreshCertificates } from './water-filling-training';
import { Workbench } from './workbench';

/**
 * The heuristic, which needs no solver. It keeps certificates from lapsing, trains where a skill's
 * demand exceeds its certified hours, and raises all operations evenly towards what they need.
 */
export function fillWater(problem: Problem): Decision {
  const levels = new SkillLevels(problem);
  let stock = problem.materials.map((material) => material.stock);
  let backlog = problem.materials.map((material) => material.backlog);
  let bookings: Booking[] = [];

  const course: Course = problem.periods.map((_, period) => {
    stock = stock.map((quantity, index) => quantity + problem.materials[index]!.arrivals[period]!);
    const needs = hoursNeeded(problem, period, stock, backlog);
    const bench = new Workbench(problem, levels, stock);
    refreshCertificates(bench);
    bench.keepStanding(needs);
    closeSkillGaps(bench);
    pour(bench, needs);

    if (period === 0) bookings = timetable(problem, bench.quota);
    const allocation = period === 0 ? allocationOf(bookings) : bench.quota.allocation;
    levels.advance(allocation);
    const output = netOutput(problem, allocation);
    const balance = problem.materials.map(
      ({ demand }, index) => stock[index]! + output[index]! - backlog[index]! - demand[period]!,
    );
    stock = balance.map((quantity) => Math.max(0, quantity));
    backlog = balance.map((quantity) => Math.max(0, -quantity));
    return allocation;
  });
  return { bookings, course, bound: null, optimal: false };
}

/** The steady hours in each period that would meet every due date within the horizon. */
function hoursNeeded(
  problem: Problem,
  period: number,
  stock: number[],
  backlog: number[],
): number[] {
  const owed = [...backlog];
  let needs = problem.operations.map(() => 0);
  for (let due = period; due < problem.periods.length; due++) {
    problem.materials.forEach(({ demand }, index) => (owed[index]! += demand[due]!));
    const hours = hoursToMake(problem.operations, owed, stock);
    needs = needs.map((need, operation) => Math.max(need, hours[operation]! / (due - period + 1)));
  }
  return needs;
}

/** Raises every operation to the same share of its need, level by level, suppliers first. */
function pour(bench: Workbench, needs: number[]): void {
  const LEVELS = 10;
  for (let level = 1; level <= LEVELS; level++) {
    needs.forEach((need, operation) => bench.runUpTo(operation, (need * level) / LEVELS));
  }
}
