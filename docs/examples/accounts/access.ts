import { AccessError } from 'safe-input/engine';
import { ADMIN, type Account } from './model.js';
import { app } from './types.js';

export const forAdmins = app.authorize((user) => user === ADMIN);

export function assertOwnerOrAdmin(account: Account, user: string): void {
  if (user !== account.email && user !== ADMIN) throw new AccessError(403);
}
