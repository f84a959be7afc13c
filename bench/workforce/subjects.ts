import { type PlantState, startOf, stateAt } from '@shiftloop/plant';
import { join } from 'node:path';
import { MemoryLog } from '../../apps/cli/src/input/event-file';
import { readPlantFile } from '../../apps/cli/src/input/read-input';
import { largeBook } from '../orders/order-logs';
import { generatePlant, type Shape } from './generate-plant';

export const CASES = process.env.SHIFTLOOP_TEST_CASES;

/** `workforce-200` is that folder of the cases, or without them a plain generated plant. Else `book orders materials`, or `shape size seed`. */
export async function subjectState(name: string): Promise<PlantState> {
  if (name.startsWith('book ')) {
    const [, orders, materials] = name.split(' ');
    return largeBook(Number(orders), Number(materials));
  }
  if (!name.startsWith('workforce-')) {
    const [shape, size, seed] = name.split(' ');
    return generatePlant(Number(size), shape as Shape, Number(seed));
  }
  if (!CASES) return generatePlant(Number(name.split('-')[1]), 'plain', 1);
  const plant = readPlantFile(join(CASES, name, 'plant.json'));
  return stateAt(
    plant,
    await MemoryLog.of({
      path: join(CASES, name, 'events.jsonl'),
      plant: plant.id,
      defaultTime: 0,
    }),
    startOf(plant),
  );
}
