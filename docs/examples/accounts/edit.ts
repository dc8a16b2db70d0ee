import { formFlow } from 'safe-input/engine';
import { owner } from './access.js';
import { background, contact, fullName, id, phones } from './fields.js';
import { editPage } from './forms.js';
import { Outdated } from './model.js';
import { errorPage } from './pages.js';
import { sameOrigin } from './sessions.js';

const { interests, newsletter } = contact;

export const edit = owner.endpoint({
  route: 'POST /accounts/:account/edit',
  openapi: false,
  advices: [sameOrigin],
  required: { version: id, name: fullName, interests, newsletter, phones },
  optional: background,
  async execute(input, { services }): Promise<{ id: number }> {
    const { account, version, name, born, experience, interests, newsletter, phones } = input;
    const { affectedRows } = await services.sql.query(
      `UPDATE accounts
       SET name = $3, born = $4, experience = $5, interests = $6, newsletter = $7, phones = $8,
           version = version + 1
       WHERE id = $1 AND version = $2`,
      [account.id, version, name, born, experience, interests, newsletter, phones],
    );
    if (affectedRows === 0) throw new Outdated();
    return { id: account.id };
  },
  respond: formFlow({
    initial: ({ account }) => account,
    view: (form, { http }) => editPage(form, http),
    error: errorPage,
    redirect: ({ id }) => `/accounts/${id}/edit?saved`,
    headers: { 'cache-control': 'no-store' },
  }),
});
