import { CreateLog1797724800000 } from './1797724800000-create-log';
import { CreateReportingViews1797811200000 } from './1797811200000-create-reporting-views';
import { AddKeysAndOperation1797897600000 } from './1797897600000-add-keys-and-operation';
import { AddOrderViews1797984000000 } from './1797984000000-add-order-views';
import { ReadTimesLikeTheFold1798156800000 } from './1798156800000-read-times-like-the-fold';
import { AddMqttSessions1798243200000 } from './1798243200000-add-mqtt-sessions';

/** Add to the end. A released migration is never edited. */
export const MIGRATIONS = [
  CreateLog1797724800000,
  CreateReportingViews1797811200000,
  AddKeysAndOperation1797897600000,
  AddOrderViews1797984000000,
  ReadTimesLikeTheFold1798156800000,
  AddMqttSessions1798243200000,
];
