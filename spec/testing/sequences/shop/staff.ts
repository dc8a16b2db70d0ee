import { line, object, oneOf } from 'safe-input';
import { created, ownShop } from './app.ts';
import { slug } from './fields.ts';
import { firstFree, slugify } from './slugs.ts';

const name = line({ min: 1, max: 50 });
const role = oneOf(['manager', 'clerk', 'packer']);
const memberView = object({ required: { handle: line(), name, role } });

const findMember = (key, { staff }) => staff.find(({ handle }) => handle === key);

const oneMember = ownShop.group({
  prefix: '/staff/:member',
  required: { member: slug.lookup(findMember, { status: 404 }) },
});

/** Staff are only a roster: being on it gives no user access to the shop. */
export const hire = ownShop.endpoint({
  route: 'POST /staff',
  required: { name },
  optional: { role: role.default('clerk') },
  returns: memberView,
  respond: created,
  execute({ name, role }, { services: { staff, home, bug } }) {
    const options =
      bug === 'handleKeepsAccents' ? { unwanted: /[^\p{L}0-9]+/gu, length: Infinity } : {};
    const handle = firstFree(slugify(name, 'member', options), (key) => findMember(key, { staff }));
    staff.push({ handle, name, role });
    return { handle, name, role, location: `${home}/staff/${handle}` };
  },
});

export const show = oneMember.endpoint({
  route: 'GET /',
  returns: memberView,
  execute: ({ member }) => member,
});

export const dismiss = oneMember.endpoint({
  route: 'DELETE /',
  returns: null,
  execute({ member }, { services: { staff, bug } }) {
    const index = staff.indexOf(member);
    if (bug === 'firstMemberNotRemoved' ? index > 0 : index >= 0) staff.splice(index, 1);
  },
});
