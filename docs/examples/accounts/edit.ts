import { AccessError, formFlow } from 'safe-input/engine';
import { accountById, background, contact, fullName, phones } from './fields.js';
import { ADMIN, type Account } from './model.js';
import { editPage } from './pages.js';
import { sameOrigin } from './sessions.js';
import { app } from './types.js';

function assertMayEdit(account: Account, user: string | undefined): void {
  if (user !== account.email && user !== ADMIN) throw new AccessError(403);
}

const { interests, newsletter } = contact;

export const editAccount = app.endpoint({
  route: 'POST /accounts/:account/edit',
  openapi: false,
  advices: [sameOrigin, app.authorize()],
  required: { account: accountById, name: fullName, interests, newsletter, phones },
  optional: background,
  async execute(input, { services, user }): Promise<{ id: number }> {
    const { account, name, born, experience, interests, newsletter, phones } = input;
    assertMayEdit(account, user);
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
      assertMayEdit(account, user);
      return account;
    },
    view: (form, { http }) => editPage(form, http.url.endsWith('?saved')),
    redirect: ({ id }) => `/accounts/${id}/edit?saved`,
    headers: { 'cache-control': 'no-store' },
  }),
});
