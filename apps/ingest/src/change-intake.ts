import { Injectable } from '@nestjs/common';
import { spansOf, withoutRepeats } from '@shiftloop/mapping';
import type { Incoming } from '@shiftloop/plant';
import { Intake, SourceHistory } from '@shiftloop/store';

/** The way from a broker into the log. It leaves out what a signal merely repeats. */
@Injectable()
export class ChangeIntake {
  constructor(
    private readonly intake: Intake,
    private readonly history: SourceHistory,
  ) {}

  async receive(batch: Incoming[]): Promise<void> {
    const changes = withoutRepeats(batch, await this.history.around(spansOf(batch)));
    if (changes.length > 0) await this.intake.receive(changes);
  }
}
