import { addTo } from '@shiftloop/plant';

/** How the program shared each person's time among skills, or each machine's among operations, and what is left of that. */
export class Allotment {
  private readonly promised: Map<number, number>[] = [];
  private readonly spare: number[];

  constructor(limitsMs: number[], shares: { owner: number; use: number; ms: number }[]) {
    this.spare = [...limitsMs];
    for (const { owner, use, ms } of shares) {
      addTo((this.promised[owner] ??= new Map()), use, ms);
      this.spare[owner]! -= ms;
    }
  }

  promisedTo(owner: number, use: number): number {
    return this.promised[owner]?.get(use) ?? 0;
  }

  /** What a use may take without breaking a promise to another. */
  allowance(owner: number, use: number): number {
    return this.promisedTo(owner, use) + Math.max(0, this.spare[owner]!);
  }

  take(owner: number, use: number, ms: number): void {
    const due = Math.min(ms, this.promisedTo(owner, use));
    if (due > 0) addTo(this.promised[owner]!, use, -due);
    this.spare[owner]! -= ms - due;
  }
}
