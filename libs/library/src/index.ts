// What the commands share with the library. Other programs get public.ts.
export * from './event-collector';
export * from './event-decoder';
export * from './offline';
