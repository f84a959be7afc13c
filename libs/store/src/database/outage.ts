/** Whether an error means "Postgres cannot be reached now", and not "this request is wrong". */
export function isOutage(error: unknown): boolean {
  const { code = '', message = '', name = '' } = error as Partial<NodeJS.ErrnoException>;
  return (
    /^(ECONN|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|EAI_AGAIN|ENOTFOUND|08|25P03|25006|53|57P)/.test(
      code,
    ) ||
    /^QueryRunner(Provider)?AlreadyReleased/.test(name) ||
    /Connection terminated|not queryable|timeout exceeded when trying to connect/.test(message)
  );
}
