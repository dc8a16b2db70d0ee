import { boolean, list, object, oneOf, partial, provided, text } from 'safe-input';
import { Conflict, created, ownShop } from './app.ts';

const provider = oneOf(['payments', 'shipping', 'newsletter']);
const apiKey = text({ min: 16, max: 128 }).secret();
const integrationView = object({ required: { provider, live: boolean(), history: list(text()) } });

const oneIntegration = ownShop.group({
  prefix: '/integrations/:integration',
  required: {
    integration: provider.lookup((key, { integrations }) => integrations.find(key), {
      status: 404,
    }),
  },
});

export const connect = ownShop.endpoint({
  route: 'POST /integrations',
  required: { provider, apiKey },
  optional: { live: boolean().default(false) },
  returns: integrationView,
  respond: created,
  execute({ provider, apiKey, live }, { services: { integrations, home, bug } }) {
    const earlier = integrations.find(provider);
    if (earlier) {
      const which = bug === 'conflictQuotesKey' ? Object.values(earlier).join(', ') : provider;
      throw new Conflict(`Already connected: ${which}`);
    }
    const row = integrations.insert(provider, { provider, apiKey, live, history: [] });
    return { ...row, location: `${home}/integrations/${provider}` };
  },
});

export const show = oneIntegration.endpoint({
  route: 'GET /',
  returns: integrationView,
  execute: ({ integration }) => integration,
});

export const change = oneIntegration.endpoint({
  route: 'PATCH /',
  optional: partial({ apiKey, live: boolean() }),
  returns: integrationView,
  execute({ integration, apiKey, live }, { services: { bug } }) {
    const changes = provided({ apiKey, live });
    for (const [name, value] of Object.entries(changes)) {
      const hidden = name === 'apiKey' && bug !== 'historyRecordsKey';
      integration.history.push(hidden ? `${name} replaced` : `${name} set to ${value}`);
    }
    return Object.assign(integration, changes);
  },
});
