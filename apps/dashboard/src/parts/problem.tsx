import type { JSX } from 'preact';

export function Problem({ text }: { text?: string }): JSX.Element | null {
  return text === undefined ? null : (
    <p role="alert" class="banner critical">
      {text}
    </p>
  );
}
