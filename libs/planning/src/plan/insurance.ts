import { type Insurance, sumOf, tidy } from '@shiftloop/plant';
import type { Course } from '../course/allocation';
import { exposuresOf } from '../course/exposure';
import type { Schedule } from '../course/schedule';
import { costOfMissing } from '../problem/hedges/hedge';
import type { Problem } from '../problem/problem';

/** The hedges for which the course trains, or holds stock at the end of the first period. */
export function insuranceOf(problem: Problem, course: Course, schedule: Schedule): Insurance[] {
  const bought = [...exposuresOf(problem, course, schedule)].flatMap(
    ([hedge, exposure]): Insurance[] => {
      const { against, targets } = hedge;
      const saves = tidy(sumOf(targets, (target) => costOfMissing(target, Infinity)) - exposure);
      if ('material' in hedge) {
        const material = problem.materials[hedge.material]!.id;
        const wanted =
          targets[0]!.period === 0 ? sumOf(targets[0]!.tranches, ({ width }) => width) : 0;
        const quantity = tidy(Math.min(wanted, schedule.positions[hedge.material]![0]!.stock));
        return quantity > 0 ? [{ kind: 'stock', material, quantity, against, saves }] : [];
      }
      const hours = tidy(
        sumOf(
          course.flatMap(({ training }) => training),
          (share) =>
            share.worker === hedge.worker && share.skill === hedge.skill ? share.hours : 0,
        ),
      );
      const [worker, skill] = [problem.workers[hedge.worker]!.id, problem.skills[hedge.skill]!.id];
      return hours > 0 ? [{ kind: 'training', worker, skill, hours, against, saves }] : [];
    },
  );
  return bought.filter(({ saves }) => saves > 0).sort((a, b) => b.saves - a.saves);
}
