import { Controller, HttpException, Module, Post, createParamDecorator } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { Request } from 'express';
import { InputError, email, type SafeInput, type Spec } from 'safe-input';
import { readInput } from 'safe-input/node';

const Input = createParamDecorator(async (spec: Spec, context) => {
  const request = context.switchToHttp().getRequest<Request>();
  try {
    return await readInput(request, spec, { path: request.params });
  } catch (error) {
    throw error instanceof InputError ? new HttpException(error.toProblem(), error.status) : error;
  }
});

const subscribe = { required: { email: email() } };

@Controller()
class Subscriptions {
  @Post('subscribe')
  create(@Input(subscribe) input: SafeInput<typeof subscribe>) {
    return { subscribed: input.email };
  }
}

@Module({ controllers: [Subscriptions] })
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- it is how Nest spells a module
class App {}

// With rawBody, Nest's own parser keeps the bytes, so that no check is lost.
export const app = await NestFactory.create(App, { rawBody: true, logger: ['error'] });
