import { show } from '@shiftloop/plant';
import { ApiError, type Problem } from './api-error';

/** The JSON of a success. Anything else is an `ApiError`, also a proxy's page. */
export function readAnswer({ ok, status, statusText, headers }: Response, text: string): unknown {
  const body = parseIfJson(text);
  if (ok && body !== undefined) return body;
  const location = headers.get('location');
  const problem =
    typeof (body as Partial<Problem> | null | undefined)?.detail === 'string'
      ? body
      : {
          detail: location
            ? `the answer is a redirect to ${location}: give the client the server's own URL`
            : `the answer, with status ${status}, is not Shiftloop's: ${show(text)}`,
        };
  const wait = /^\d+$/.exec(headers.get('retry-after') ?? '');
  throw new ApiError(
    { type: 'about:blank', title: statusText, ...(problem as Pick<Problem, 'detail'>), status },
    wait ? Number(wait[0]) : undefined,
  );
}

function parseIfJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
