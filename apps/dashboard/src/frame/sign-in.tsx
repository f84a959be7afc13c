import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { answerOf, api } from '../api/client';
import { hasKey, keepKey } from '../api/key';
import { useTask } from '../api/use-task';
import { Problem } from '../parts/problem';

export function SignIn({ onDone }: { onDone: () => void }): JSX.Element {
  const task = useTask();
  const input = useRef<HTMLInputElement>(null);
  const signIn = async (): Promise<void> => {
    const key = input.current!.value.trim();
    if (!/^[\w-]+$/.test(key)) throw new Error('That is no key: one begins with slk_');
    keepKey(key);
    await answerOf(api.GET('/v1/plants')).catch((error: Error) => {
      keepKey(undefined);
      throw error;
    });
    onDone();
  };
  return (
    <main>
      <h1>Shiftloop</h1>
      <section>
        <h2>Sign in</h2>
        <form
          class="row"
          onSubmit={(event) => {
            event.preventDefault();
            task.run(signIn);
          }}
        >
          <label>
            Key{' '}
            <input ref={input} type="password" autocomplete="current-password" required autofocus />
          </label>
          <button class="primary" disabled={task.isRunning}>
            Sign in
          </button>
        </form>
        <Problem text={task.error} />
        <p class="muted">
          Whoever runs Shiftloop can make you a key with <code>shiftloop keys create</code>.
        </p>
      </section>
    </main>
  );
}

export function SignOut(): JSX.Element | null {
  const signOut = (): void => {
    keepKey(undefined);
    location.reload();
  };
  return hasKey() ? <button onClick={signOut}>Sign out</button> : null;
}
