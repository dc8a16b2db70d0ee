// Whole requests with several sources, against Fastify's stack and Zod. Every value is read once.
import assert from 'node:assert/strict';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import querystring from 'fast-querystring';
import * as s from 'safe-input';
import sjson from 'secure-json-parse';
import { z } from 'zod';
import { figure, printTable, race, verdict } from './measure.mjs';
import { routes } from './workloads/routes.mjs';

export function benchRoutes(isChosen) {
  const all = Object.entries(routes({ s, Ajv, addFormats, sjson, querystring, z }));
  const rows = all
    .filter(([name]) => isChosen(name))
    .map(([name, runners]) => {
      for (const run of Object.values(runners)) assert.equal(run(), runners.ours(), name);
      const { ours, fastify, zod } = race(runners);
      const times = [ours, fastify, zod].map(({ time }) => figure(time));
      return [name, ...times, zod.ratio.toFixed(2), verdict(fastify.ratio, 1.5)];
    });
  if (rows.length === 0) return;
  console.log('\nRoutes, in µs');
  printTable([['', 'ours', "Fastify's", 'Zod', 'ours / Zod', "ours / Fastify's"], ...rows]);
}
