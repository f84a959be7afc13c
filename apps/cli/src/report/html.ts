import { formatNumber, type Grid } from '../output/terminal';

const STYLE = `
  body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
  h2 { margin: 2.5rem 0 0; border-top: 1px solid #d5dae1; padding-top: 1rem; }
  table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.2rem 0.7rem; text-align: right; border-bottom: 1px solid #e6e9ee; }
  th:first-child, td:first-child { text-align: left; padding-left: 0; }
  .charts { display: flex; flex-wrap: wrap; gap: 1rem; }
  figure { margin: 0; } figcaption { font-weight: 600; } svg { max-width: 100%; height: auto; }
  .note { color: #566070; }`;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A page that needs nothing from the network and runs no script. */
export function htmlPage(title: string, body: string): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeHtml(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeHtml(title)}</h1>
${body}
</body></html>
`;
}

export function htmlTable({ head, rows }: Grid, format = formatNumber): string {
  const row = (tag: string, cells: Grid['rows'][number]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${typeof cell === 'number' ? format(cell) : escapeHtml(cell ?? '')}</${tag}>`).join('')}</tr>`;
  return `<table><thead>${row('th', head)}</thead><tbody>${rows.map((cells) => row('td', cells)).join('\n')}</tbody></table>`;
}
