import { addTo, type Insurance, keyOf, sumOf, tidy } from '@shiftloop/plant';
import type { Course } from '../course/allocation';
import type { Exposures } from '../course/exposure';
import type { Schedule } from '../course/schedule';
import { costOfMissing, sizeOf } from '../problem/hedges/hedge';
import type { Problem } from '../problem/problem';

/** The hedges for which the course trains, or holds stock at the end of the first period. */
export function insuranceOf(
  problem: Problem,
  course: Course,
  schedule: Schedule,
  exposures: Exposures,
): Insurance[] {
  const trained = new Map<string, number>();
  for (const { worker, skill, hours } of course.flatMap(({ training }) => training))
    addTo(trained, keyOf(worker, skill), hours);
  const bought = [...exposures].flatMap(([hedge, exposure]): Insurance[] => {
    const { against } = hedge;
    const targets = hedge.targets.filter(
      ({ period }) => !('material' in hedge) || period < course.length,
    );
    const saves = tidy(sumOf(targets, (target) => costOfMissing(target, Infinity)) - exposure);
    if ('material' in hedge) {
      const material = problem.materials[hedge.material]!.id;
      const wanted = targets[0]?.period === 0 ? sizeOf(targets[0]) : 0;
      const quantity = tidy(Math.min(wanted, schedule.positions[hedge.material]![0]!.stock));
      return quantity > 0 ? [{ kind: 'stock', material, quantity, against, saves }] : [];
    }
    const hours = tidy(trained.get(keyOf(hedge.worker, hedge.skill)) ?? 0);
    const [worker, skill] = [problem.workers[hedge.worker]!.id, problem.skills[hedge.skill]!.id];
    return hours > 0 ? [{ kind: 'training', worker, skill, hours, against, saves }] : [];
  });
  return bought.filter(({ saves }) => saves > 0).sort((a, b) => b.saves - a.saves);
}
