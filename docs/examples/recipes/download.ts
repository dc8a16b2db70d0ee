import { existsSync, openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { uuid } from 'safe-input';
import { asIs, defineApp } from 'safe-input/engine';

const app = defineApp();

/** The id is a UUID, so it cannot lead out of the folder. */
export function reportDownload(folder: string) {
  const pathOf = (id: string) => (existsSync(join(folder, id)) ? join(folder, id) : undefined);
  return app.endpoint({
    route: 'GET /reports/:report',
    required: { report: uuid().lookup(pathOf, { status: 404 }) },
    // The file, or the range that is asked for, is read as it is sent.
    // From 4 GiB on, return createReadStream(report) instead.
    execute: async ({ report }) => new File([await openAsBlob(report)], 'Report für 2027.pdf'),
    respond: asIs({ mediaType: 'application/pdf', statuses: [200] }),
  });
}
