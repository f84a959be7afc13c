import { useEffect, useRef, useState } from 'preact/hooks';

export interface Resource<T> {
  data?: T;
  error?: string;
}

/**
 * Loads again when `subject` or `version` changes, one request at a time, so a busy plant cannot
 * pile them up. The last answer stays until the next one is in, and also after a failure.
 */
export function useResource<T>(
  load: () => Promise<T>,
  subject: string,
  version: string | number,
): Resource<T> {
  const [resource, setResource] = useState<Resource<T>>({});
  const queue = useRef<{ next?: () => Promise<T>; isRunning: boolean }>({
    isRunning: false,
  }).current;

  const run = async (): Promise<void> => {
    queue.isRunning = true;
    for (let next = queue.next; next; next = queue.next) {
      queue.next = undefined;
      await next().then(
        (data) => setResource({ data }),
        (error: Error) => setResource(({ data }) => ({ data, error: error.message })),
      );
    }
    queue.isRunning = false;
  };
  useEffect(() => {
    queue.next = load;
    if (!queue.isRunning) void run();
  }, [subject, version]);
  return resource;
}
