import { formFlow } from 'safe-input/engine';
import { assertOwnerOrAdmin } from './access.js';
import { accountById, background, contact, fullName, phones } from './fields.js';
import { editPage } from './pages.js';
import { sameOrigin } from './sessions.js';
import { app } from './types.js';

const { interests, newsletter } = contact;

export const edit = app.endpoint({
  route: 'POST /accounts/:account/edit',
  openapi: false,
  advices: [sameOrigin, app.authorize()],
  required: { account: accountById, name: fullName, interests, newsletter, phones },
  optional: background,
  async execute(input, { services, user }): Promise<{ id: number }> {
    const { account, name, born, experience, interests, newsletter, phones } = input;
    assertOwnerOrAdmin(account, user);
    await services.sql.query(
      `UPDATE accounts
       SET name = $2, born = $3, experience = $4, interests = $5, newsletter = $6, phones = $7
       WHERE id = $1`,
      [account.id, name, born, experience, interests, newsletter, phones],
    );
    return { id: account.id };
  },
  respond: formFlow({
    // `execute` does not run when the form is opened, so the check is made here too.
    initial({ account }, { user }) {
      assertOwnerOrAdmin(account, user);
      return account;
    },
    view: (form, { http }) => editPage(form, http.url.endsWith('?saved')),
    redirect: ({ id }) => `/accounts/${id}/edit?saved`,
    headers: { 'cache-control': 'no-store' },
  }),
});
