import * as s from 'safe-input';
import {
  AccessError,
  defineApp,
  formFlow,
  logging,
  mapError,
  transaction,
  type Advice,
  type App,
  type Form,
  type Group,
} from 'safe-input/engine';
import { checkEndpoint, safeInputFor } from 'safe-input/testing';
import { exact } from './exact.js';

export interface Member {
  role: string;
}

export interface Database {
  member(team: string, user: number): Promise<Member | undefined>;
}

export interface User {
  id: number;
}

declare const db: Database;
declare const live: boolean;

export const app = defineApp<{ db: Database }, User>();

export const team = app.group({
  prefix: '/teams/:team',
  advices: [app.authorize()],
  required: { team: s.uuid() },
  optional: { page: s.integer().from('query') },
  errors: [mapError(RangeError, 409, 'is taken')],
  async provide({ team, page }, { user, services }) {
    exact<number | null>()(page);
    const member = await services.db.member(team, user.id);
    if (!member) throw new AccessError(403);
    return { member };
  },
});

export const project = team.group({
  prefix: '/projects/:project',
  advices: [
    (call, next) => (exact<Member>()(call.services.member), next()),
    app.authorize((_user, call) => exact<Member>()(call.services.member).role === 'owner'),
  ],
  required: { project: s.integer().lookup((id) => ({ id })) },
  provide: (input, { services }) => ({
    label: `${exact<string>()(input.team)} ${input.project.id} ${services.member.role}`,
    db: 'scoped',
  }),
});

export const notes = team.endpoint({
  route: 'GET /notes',
  advices: [logging(), (call, next) => (exact<Member>()(call.services.member), next())],
  required: {
    note: s.integer().lookup((id, { member }) => `${exact<Member>()(member).role} ${id}`),
    other: s.integer().lookup((id, { member }: { member: Member }) => member.role + id),
  },
  rules: [{ fields: ['team', 'note'], test: ({ team, note }) => team !== note, message: '' }],
  // @ts-expect-error `verify` runs before any group has provided
  verify: (_raw, { services }) => Boolean(services.member),
  execute: ({ team, note }, { services, user }) => [team, note, services.member.role, user.id],
  respond: formFlow({
    view: String,
    redirect: '/',
    initial: ({ team }, { services }) => ({ team, role: exact<Member>()(services.member) }),
  }),
});

export const label = project.endpoint({
  execute(input, { services }) {
    exact<{
      readonly team: string;
      readonly project: { id: number };
      readonly page: number | null;
    }>()(input);
    exact<string>()(services.db);
    return services.label;
  },
});

// @ts-expect-error outside the group, there is no such service
app.endpoint({ execute: (_, { services }) => services.member });
// @ts-expect-error nor one of an inner group
team.endpoint({ execute: (_, { services }) => services.label });
// @ts-expect-error nor the group's field
app.endpoint({ execute: ({ team }) => team });
// @ts-expect-error a group's advices run before its own `provide`
app.group({ advices: [(call) => call.services.a], provide: () => ({ a: Promise.resolve() }) });
// @ts-expect-error a guard throws, and gives no verdict
app.group({ provide: () => false });
app
  .group({ provide: () => (live ? { a: 1 } : undefined) })
  // @ts-expect-error it may not have been provided
  .endpoint({ execute: (_, { services }) => services.a });
app.group({ provide: async () => {} }).endpoint({ execute: (_, { services }) => services.db });

const engine = app.engine({ endpoints: { notes, label }, services: { db } });
exact<string>()(await engine.as({ id: 1 }).label({ team: '', project: 1 }));
// @ts-expect-error the group's fields are required
await engine.as({ id: 1 }).label({ project: 1 });
await checkEndpoint(notes, { services: { db }, user: { id: 1 } });
await safeInputFor(label, { team: '' }, { services: {} });

// An app with no services of its own.
const bare = defineApp<undefined, User>();
const signedIn = bare.authorize();
bare
  .group({ provide: () => ({ a: 1 }) })
  .endpoint({ advices: [signedIn], execute: (_, { services, user }) => services.a + user.id });

// Whether there is sure to be a user.
const auth = app.authorize();
const plain: Advice = (_, next) => next();
const others = [plain];
const fixed = [auth] as const;
const some = live ? [auth] : [];
const sure = exact<User>();
const unsure = exact<User | undefined>();

app.endpoint({ advices: [plain, auth], execute: (_, { user }) => sure(user) });
app.endpoint({ advices: [logging(), app.authorize()], execute: (_, { user }) => sure(user) });
app.endpoint({ advices: [auth, (_, next) => next()], execute: (_, { user }) => sure(user) });
app.endpoint({ execute: (_, { user }) => sure(user), advices: [auth, (_, next) => next()] });
app.endpoint({ execute: (_, { user }) => sure(user), advices: [logging(), auth] });
app.endpoint({ execute: (_, { user }) => sure(user), advices: [app.authorize((u) => u.id > 0)] });
app.endpoint({
  advices: [transaction('tx', (work, { db }) => work(db)), app.authorize(({ id }) => id > 0)],
  execute: (_, { user }) => sure(user),
});
app.endpoint({ advices: [...others, auth], execute: (_, { user }) => sure(user) });
app.endpoint({ advices: [auth, ...others], execute: (_, { user }) => sure(user) });
app.endpoint({ advices: fixed, execute: (_, { user }) => sure(user) });
app.endpoint({ advices: live ? [auth] : [plain, auth], execute: (_, { user }) => sure(user) });

app.endpoint({ advices: live ? [app.authorize()] : [], execute: (_, { user }) => unsure(user) });
app.endpoint({ advices: live ? [auth] : [plain], execute: (_, { user }) => unsure(user) });
app.endpoint({ advices: live ? [auth] : undefined, execute: (_, { user }) => unsure(user) });
app.endpoint({ advices: [live ? auth : plain], execute: (_, { user }) => unsure(user) });
app.endpoint({ advices: [...(live ? [auth] : [])], execute: (_, { user }) => unsure(user) });
app.endpoint({ advices: some, execute: (_, { user }) => unsure(user) });
app.group({ advices: live ? [auth] : [], provide: (_, { user }) => void unsure(user) });
app.group({ advices: live ? [auth] : [] }).endpoint({ execute: (_, { user }) => unsure(user) });
app.endpoint({
  advices: live ? [logging(), auth] : [logging()],
  execute: (_, { user }) => unsure(user),
});
app.endpoint({
  advices: [logging(), ...(live ? [auth] : [])],
  execute: (_, { user }) => unsure(user),
});
app.endpoint({
  advices: live ? [auth, (_, next) => next()] : [],
  execute: (_, { user }) => unsure(user),
});

export const within = <Services extends { db: Database }>() => {
  const own = defineApp<Services, User>();
  const advices = [own.authorize((_, call) => Boolean(call.services.db))] as const;
  return own.group({ advices, provide: () => ({ a: 1 }) }).endpoint({
    required: { n: s.integer() },
    execute: ({ n }, { services, user }) => n + services.a + user.id,
  });
};

export function signedInGroup<A, B>(own: App<A, B>): Group<A, B, true> {
  return own.group({ advices: [own.authorize()] });
}

export function versioned<A>(outer: Group<A, User>, use: (inner: Group<A, User>) => void): void {
  use(outer.group({ prefix: '/v1' }));
}

const foreign = app
  .group({ required: { n: s.integer().lookup((n, { other }: { other: number }) => n + other) } })
  .endpoint({ execute: () => 1 });
// @ts-expect-error a group's lookup asks for other services than the app's
app.engine({ endpoints: { foreign }, services: { db } });

team.endpoint({
  execute: ({ team }) => team,
  respond: formFlow({
    load: async ({ team }, { services }) => ({ team, member: services.member }),
    view: ({ data }, { language }) => exact<Member>()(data.member).role + language,
    error: ({ status }) => String(exact<number>()(status)),
    redirect: '/',
  }),
});
formFlow({ view: ({ data }) => String(exact<undefined>()(data)), redirect: '/' });
formFlow({ view: (form: Form) => form.label('a'), load: () => 1, redirect: '/' });
// @ts-expect-error the view asks for other data
formFlow({ load: () => 1, view: (form: Form<string>) => form.data, redirect: '/' });
