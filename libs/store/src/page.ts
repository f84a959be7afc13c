export interface PageRequest {
  /** The position or id after which the page starts, in the order asked for. */
  after?: number;
  limit: number;
  newestFirst?: boolean;
}
