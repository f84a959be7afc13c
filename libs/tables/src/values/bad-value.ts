/** One cell cannot be read. The message completes "row 3, column X: …". */
export class BadValue extends Error {}
