import type { StudyResult } from '@shiftloop/simulation';
import { rowsOf, toCsv, type Value } from '@shiftloop/tables';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { studyReport } from './study-report';

export function writeStudy(result: StudyResult, directory: string): void {
  const csv = (records: Record<string, Value>[]): string => toCsv(rowsOf(records));
  const files = {
    'study.json': `${JSON.stringify(result, null, 2)}\n`,
    'cells.csv': csv(
      result.cells.map(
        ({
          costInterval: [costLow, costHigh],
          excessInterval,
          backlogByShift,
          corrections,
          medianCost,
          medianExcessCostPerHour,
          ...cell
        }) => ({
          ...cell,
          costLow,
          costHigh,
          excessLow: excessInterval?.[0],
          excessHigh: excessInterval?.[1],
          medianCost,
          medianExcessCostPerHour,
        }),
      ),
    ),
    'comparisons.csv': csv(
      result.comparisons.map(({ interval: [low, high], ...comparison }) => ({
        ...comparison,
        low,
        high,
      })),
    ),
    'episodes.csv': csv(
      // Programs may read these columns by position, so later figures are in study.json alone.
      result.episodes.map(
        ({
          serviceByMaterial,
          trainingHoursBySkill,
          ordersOnTime,
          datesKept,
          meanSlipHours,
          ...episode
        }) => episode,
      ),
    ),
    'report.html': studyReport(result),
  };
  mkdirSync(directory, { recursive: true });
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(directory, name), content);
}
