import type { JSX } from 'preact';
import { ABSENCE, BREAKDOWN, ORDER, PIN } from '../forms/event-forms';
import { ReportDialog } from '../forms/report-dialog';
import { UploadDialog } from '../forms/upload-dialog';
import { WhatIfDialog } from '../forms/what-if-dialog';
import { usePlant } from './plant';

/** The past can be questioned, but reports are about the present. */
export function Commands(): JSX.Element {
  const { at, open } = usePlant();
  return (
    <div class="row">
      {[ABSENCE, BREAKDOWN, ORDER, PIN].map((form) => (
        <button
          key={form.noun}
          disabled={at !== undefined}
          onClick={() => open(<ReportDialog form={form} />)}
        >
          {form.noun}…
        </button>
      ))}
      <button disabled={at !== undefined} onClick={() => open(<UploadDialog />)}>
        Upload…
      </button>
      <button class="primary" onClick={() => open(<WhatIfDialog />)}>
        What if…
      </button>
    </div>
  );
}
