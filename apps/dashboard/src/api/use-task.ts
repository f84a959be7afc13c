import { useState } from 'preact/hooks';

export interface Task {
  isRunning: boolean;
  error?: string;
  run: (work: () => Promise<unknown>) => void;
}

/** Something that the user set going. */
export function useTask(): Task {
  const [status, setStatus] = useState<Omit<Task, 'run'>>({ isRunning: false });
  const run: Task['run'] = (work) => {
    setStatus({ isRunning: true });
    Promise.resolve()
      .then(work)
      .then(
        () => setStatus({ isRunning: false }),
        (error: Error) => setStatus({ isRunning: false, error: error.message }),
      );
  };
  return { ...status, run };
}
