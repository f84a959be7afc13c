import { STATUS_CODES } from 'node:http';
import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Logger,
} from '@nestjs/common';
import { Field, InvalidInput, kinds, Optional } from '@shiftloop/plant';
import { isOutage, UnknownPlant } from '@shiftloop/store';
import type { FastifyReply } from 'fastify';

const { integer, listOf, prose } = kinds;

/** RFC 9457. */
export class Problem {
  @Field(prose) type!: string;
  @Field(prose) title!: string;
  @Field(integer(400, 599)) status!: number;
  @Field(kinds.explanation) detail!: string;
  @Optional(listOf(kinds.explanation), 'Each fault of the input') problems?: readonly string[];
}

export function sendProblem(
  reply: FastifyReply,
  { status, ...rest }: Omit<Problem, 'type' | 'title'>,
): void {
  const problem: Problem = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    ...rest,
  };
  if ((status === 503 || status === 429) && !reply.hasHeader('retry-after'))
    reply.header('retry-after', 1);
  void reply.status(status).type('application/problem+json').send(problem);
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger('HTTP');

  catch(error: Error, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse<FastifyReply>(), this.describe(error));
  }

  private describe(error: Error & { statusCode?: number }): Omit<Problem, 'type' | 'title'> {
    const detail = error.message;
    if ((error instanceof HttpException ? error.getStatus() : error.statusCode) === 413)
      return { status: 413, detail: 'the body is larger than the limit of 64 MiB: split it' };
    if (error instanceof InvalidInput) return { status: 400, detail, problems: error.problems };
    if (error instanceof UnknownPlant) return { status: 404, detail };
    if (error instanceof HttpException) return { status: error.getStatus(), detail };
    if (error.statusCode && error.statusCode < 500) return { status: error.statusCode, detail };
    if (isOutage(error))
      return { status: 503, detail: 'Postgres cannot be reached. Send the request again' };
    this.logger.error(error.stack);
    return { status: 500, detail: "A fault in Shiftloop; the service's log has the cause" };
  }
}
