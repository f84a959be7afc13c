import { show } from '@shiftloop/plant';

export class UnknownPlant extends Error {
  constructor(plant: string, waitingEvents = 0) {
    const waiting = waitingEvents > 0 ? `; ${waitingEvents} event(s) wait for its definition` : '';
    super(`plant ${show(plant)} is not defined${waiting}`);
  }
}
