import { json, type Responder } from 'safe-input/engine';

type Rows = readonly (readonly (string | number)[])[];

/** Quoted, and with a mark before text that a spreadsheet would run as a formula. */
function cell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  return `"${value.replace(/^[=+@\t\r-]/, "'$&").replaceAll('"', '""')}"`;
}

export function csv(): Responder<Rows> {
  const asJson = json<Rows>();
  const respond: Responder<Rows> = (outcome) => {
    // Errors stay problem documents.
    if (!outcome.ok) return asJson(outcome);
    const body = outcome.result.map((row) => `${row.map(cell).join()}\r\n`).join('');
    return { status: 200, headers: { 'content-type': 'text/csv; charset=utf-8' }, body };
  };
  // These two tell OpenAPI what the replies are.
  return Object.assign(respond, {
    success: { status: 200, mediaType: 'text/csv' },
    failure: { mediaType: 'application/problem+json' },
  });
}
