import { formFlow } from 'safe-input/engine';
import { owner } from './access.js';
import { background, contact, fullName, phones } from './fields.js';
import { editPage } from './pages.js';
import { sameOrigin } from './sessions.js';

const { interests, newsletter } = contact;

export const edit = owner.endpoint({
  route: 'POST /accounts/:account/edit',
  openapi: false,
  advices: [sameOrigin],
  required: { name: fullName, interests, newsletter, phones },
  optional: background,
  async execute(input, { services }): Promise<{ id: number }> {
    const { account, name, born, experience, interests, newsletter, phones } = input;
    await services.sql.query(
      `UPDATE accounts
       SET name = $2, born = $3, experience = $4, interests = $5, newsletter = $6, phones = $7
       WHERE id = $1`,
      [account.id, name, born, experience, interests, newsletter, phones],
    );
    return { id: account.id };
  },
  respond: formFlow({
    initial: ({ account }) => account,
    view: (form, { http }) => editPage(form, http.url.endsWith('?saved')),
    redirect: ({ id }) => `/accounts/${id}/edit?saved`,
    headers: { 'cache-control': 'no-store' },
  }),
});
