// What `import … from 'shiftloop'` gives. Later releases have to keep all of it.
export { InvalidInput } from '@shiftloop/plant';
export type {
  Action,
  ActionEvent,
  AnomalyView as Anomaly,
  Plan,
  Policy,
  StateView as State,
} from '@shiftloop/plant';
export { ApiError, type Problem } from './client/api-error';
export { Client, type ClientOptions } from './client/client';
export type { ActionPage, DefinitionReceipt, EventReceipt, PlantSummary } from './client/answers';
export type { InputEvent, LoggedEvent, PlantFile } from './documents';
export { fold, type Folded, type FoldOptions, type PlanOptions, planShift } from './fold-and-plan';
