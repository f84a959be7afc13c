/** A problem document, as in RFC 9457. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail: string;
  /** Each fault of the input. */
  problems?: string[];
}

/** The server, or a proxy before it, answered with anything but a success. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;

  constructor(
    readonly problem: Problem,
    /** How long to wait before sending the request again, if the server says so. */
    readonly retryAfterSeconds?: number,
  ) {
    super(problem.detail);
    this.status = problem.status;
  }
}
