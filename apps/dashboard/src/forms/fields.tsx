import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

export type Values = Record<string, string | undefined>;

export interface Field {
  name: string;
  label: string;
  /** A list makes it a choice, as pairs of value and text. */
  input: 'text' | 'number' | 'datetime-local' | 'file' | [string, string][];
  optional?: boolean;
  initial?: string;
}

export function choices(items: { id: string }[] = []): [string, string][] {
  return items.map(({ id }) => [id, id]);
}

/** Empty fields are left out. */
export function valuesOf(form: HTMLFormElement): Values {
  const values: Values = {};
  new FormData(form).forEach(
    (value, name) => typeof value === 'string' && value !== '' && (values[name] = value),
  );
  return values;
}

/** It keeps the fields that it began with, so that a live update cannot undo what was typed. */
export function Fields({ fields: latest }: { fields: Field[] }): JSX.Element {
  const [fields] = useState(latest);
  return (
    <div class="fields">
      {fields.map(({ name, label, input, optional, initial }) => (
        <div key={name}>
          <label for={`field-${name}`}>{optional ? `${label} (optional)` : label}</label>
          {Array.isArray(input) ? (
            <select id={`field-${name}`} name={name} required={!optional}>
              <option value="">{optional ? 'Any' : 'Choose…'}</option>
              {input.map(([value, text]) => (
                <option
                  key={value}
                  value={value}
                  ref={(option) => void (option && (option.defaultSelected = value === initial))}
                >
                  {text}
                </option>
              ))}
            </select>
          ) : (
            <input
              id={`field-${name}`}
              name={name}
              type={input as 'text'}
              required={!optional}
              defaultValue={initial}
              {...(input === 'number' && { step: 'any', min: 0 })}
            />
          )}
        </div>
      ))}
    </div>
  );
}
