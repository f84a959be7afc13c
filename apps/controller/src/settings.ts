export abstract class ControllerSettings {
  /** How many plants are planned at once. 0: none but when `Scheduler` is called, as on a virtual clock. */
  abstract readonly lanes: number;
}
