import { CreateLog1797724800000 } from './1797724800000-create-log';

/** Add to the end. A released migration is never edited. */
export const MIGRATIONS = [CreateLog1797724800000];
