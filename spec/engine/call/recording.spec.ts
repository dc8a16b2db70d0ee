import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { ROOT, runTypeScript } from '../../support/programs.ts';
import { brief, refusal } from '../../support/requests.ts';

const engineFor = (v, advices) =>
  new Engine({ endpoints: { it: { required: { v }, execute: () => 0 } }, advices });

describe('recording a call', () => {
  const row = s.object({
    required: { id: s.integer() },
    optional: {
      note: s.text(),
      size: s.integer().default(1),
      tags: s.list(s.text()).default(['new']),
      pin: s.text().secret().default('0000'),
      code: s.text().map(Number).default(5),
    },
  });

  it('gives each row its defaults, as copies, and only the other members that it had', async () => {
    const seen = [];
    const look = (call, next) =>
      seen.push(call.values(), call.values({ maskSecrets: true })) && next();
    const engine = engineFor(s.list(row), [look]);
    const sent = { id: 2, note: null, size: 3, tags: [], pin: '1', code: '7' };
    await engine.run('it', { v: [{ id: 1 }, sent, { id: 3 }] });
    const [plain, masked] = seen.map(({ v }) => v);
    const defaults = { size: 1, tags: ['new'], pin: '0000' };
    expect(plain).to.deep.equal([{ id: 1, ...defaults }, sent, { id: 3, ...defaults }]);
    expect(plain[0].tags).to.not.equal(masked[0].tags);
    expect(masked.map(({ pin }) => pin)).to.deep.equal(Array(3).fill('[secret]'));
  });

  it('writes a command alike, whatever calls came before', () => {
    const engine = engineFor(s.object({ optional: { a: s.text(), b: s.text().default('b') } }));
    const write = (v) => JSON.stringify(engine.command('it', { v }));
    const first = write({ a: '1', b: '2' });
    write({});
    expect(write({ a: '1', b: '2' })).to.equal(first);
  });

  it('writes a command whatever a library has added to Object.prototype', () => {
    const engine = engineFor(s.text());
    Object.prototype.extend = () => 0;
    try {
      expect(JSON.stringify(engine.command('it', { v: 'a' }).data)).to.equal('{"v":"a"}');
    } finally {
      delete Object.prototype.extend;
    }
  });

  it('takes null for absent in a unique list, unless the field tells them apart', () => {
    const validate = (a) => () =>
      s.ParsedInput.from({ v: [{}, { a: null }] }).validate({
        required: {
          v: s.list(
            s.object({ optional: { a } }).map(() => new Map()),
            { unique: true },
          ),
        },
      });
    expect(brief(refusal(validate(s.text())))).to.deep.equal(['v.1 duplicate']);
    expect(validate(s.text().nullable().default(undefined))().v).to.have.length(2);
  });

  it("does not share a command's user with the caller", () => {
    const user = { roles: ['a'], gone: undefined };
    const command = engineFor(s.text()).command('it', { v: '' }, { user });
    user.roles.push('b');
    expect([command.user, Object.keys(user)]).to.deep.equal([{ roles: ['a'] }, ['roles', 'gone']]);
  });

  it('serves a megabyte of small rows within a small heap', async () => {
    const words = ['--max-old-space-size=300', `${ROOT}spec/engine/call/small-rows.ts`];
    expect(await runTypeScript(words)).to.include({ status: 0, out: '200 200 200 200 200\n' });
  });
});
