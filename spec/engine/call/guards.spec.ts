import { expect } from 'chai';
import { forAllAsync } from '../../support/property.ts';
import { WAYS, appFor, expectedTrace, scenarios } from './guarded-apps.ts';

/** Lookups of one step run together, in no promised order. */
function inSteps(events) {
  const steps = [];
  for (const event of events) {
    const last = steps.at(-1);
    if (event.includes('lookup') && last?.[0].includes('lookup')) last.push(event);
    else steps.push([event]);
  }
  return steps.map((step) => step.sort().join(' & '));
}

function endingOfForm({ levels, hasInitial }) {
  if (hasInitial) return (waiting) => ['own advice', ...waiting, 'own lookup', 'initial'];
  return levels.some(({ provides }) => provides) ? () => ['own advice'] : undefined;
}

async function checkWay(way, given) {
  const levels = given.levels.map((level) => ({
    ...level,
    isRequired: level.isRequired || way.sendsOptional === false,
  }));
  const scenario = { ...given, levels };
  const ending = way.isForm ? endingOfForm(scenario) : way.ending;
  const { events, isRefused } = ending
    ? expectedTrace(scenario, { ...way, ending })
    : { events: [], isRefused: false };
  const app = appFor(scenario);
  const { call, close } = await way.open(app, scenario);
  try {
    for (const [name, fault] of [['nothing', undefined], ...Object.entries(way.faults)]) {
      const status = await call(fault);
      const trace = app.trace.splice(0);
      const isOddPath = fault?.note || levels.some(({ spelling }) => spelling !== 'plain');
      if (isOddPath && trace.length === 0 && way.ownStatuses?.includes(status)) continue;
      if (isRefused || fault === undefined) {
        expect(inSteps(trace), `with ${name} wrong`).to.deep.equal(inSteps(events));
        expect(status, `with ${name} wrong`).to.be.oneOf(isRefused ? [403] : [200, 303]);
      } else {
        expect(trace, name).to.not.include('execute');
        // An edit form is drawn again after a body that could not be read, which needs its lookup.
        const runsOf = (event) => trace.filter((one) => one === event).length;
        expect(runsOf('own lookup'), name).to.equal(runsOf('initial'));
        expect(status, name).to.be.oneOf([400, 413, 415, 422]);
      }
    }
  } finally {
    await close?.();
  }
}

describe('inside a guard, nothing runs for a caller whom it refuses', function () {
  this.timeout(120_000);
  for (const [name, way] of Object.entries(WAYS)) {
    it(name, () => forAllAsync([scenarios], (scenario) => checkWay(way, scenario), 25));
  }
});
