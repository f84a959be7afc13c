import { ensure, groupBy, type PlantDefinition } from '@shiftloop/plant';

export const NOUNS = ['worker', 'skill', 'machine', 'material', 'operation'] as const;
export type Noun = (typeof NOUNS)[number];

/** Case, spacing, width and the leading zeros that a spreadsheet drops do not make another id. */
function loose(id: string): string {
  return id
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^0*(\d+)(\.0+)?$/, '$1');
}

/** Turns ids as a file spells them into the plant's own, and collects those that the plant lacks. */
export class Ids {
  private readonly exact: Record<Noun, Set<string>>;
  private readonly similar: Record<Noun, Map<string, { id: string }[]>>;
  private readonly found = new Map<Noun, Map<string, string>>();

  constructor(plant: PlantDefinition, joined: string[] = []) {
    const workers: { id: string; name?: string }[] = [
      ...plant.workers,
      ...joined
        .filter((id) => !plant.workers.some((worker) => worker.id === id))
        .map((id) => ({ id })),
    ];
    const lists = {
      worker: workers,
      skill: plant.skills,
      machine: plant.machines,
      material: plant.materials,
      operation: plant.operations,
    };
    const table = <T>(make: (items: { id: string }[]) => T): Record<Noun, T> =>
      Object.fromEntries(NOUNS.map((noun) => [noun, make(lists[noun])])) as Record<Noun, T>;
    this.exact = table((items) => new Set(items.map(({ id }) => id)));
    this.similar = table((items) => groupBy(items, ({ id }) => loose(id)));
    for (const [name, bearers] of groupBy(workers, (worker) => loose(worker.name ?? '')))
      ensure(this.similar.worker, name, () => bearers);
  }

  /** The ids that the text could mean: more than one if it is ambiguous. */
  resolve(noun: Noun, text: string): string[] {
    if (this.exact[noun].has(text)) return [text];
    const known = this.similar[noun].get(loose(text));
    return (
      known?.map(({ id }) => id) ?? [
        ensure(
          ensure(this.found, noun, () => new Map<string, string>()),
          loose(text),
          () => text,
        ),
      ]
    );
  }

  isKnown(noun: Noun, text: string): boolean {
    return this.similar[noun].has(loose(text));
  }

  unknown(noun: Noun): string[] {
    return [...(this.found.get(noun)?.values() ?? [])];
  }
}
