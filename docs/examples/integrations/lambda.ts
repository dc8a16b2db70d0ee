import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2 } from 'aws-lambda';
import { InputError, RawInput, email } from 'safe-input';

const subscribe = { required: { email: email() } };

/** For an HTTP API or a function URL, whose events are in payload format 2.0. */
export async function handler(
  event: APIGatewayProxyEventV2,
): Promise<APIGatewayProxyStructuredResultV2> {
  const { body = '', headers, requestContext } = event;
  const bytes = event.isBase64Encoded ? Buffer.from(body, 'base64') : body;
  try {
    const input = await new RawInput(bytes, { contentType: headers['content-type'] })
      .parse()
      .with({
        method: requestContext.http.method,
        ip: requestContext.http.sourceIp,
        path: event.pathParameters,
        query: event.rawQueryString,
        header: headers,
        cookie: event.cookies?.join('; '),
      })
      .validateAsync(subscribe);
    return reply(200, 'application/json', { subscribed: input.email });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return reply(error.status, 'application/problem+json', error.toProblem());
  }
}

function reply(statusCode: number, type: string, data: unknown) {
  return { statusCode, headers: { 'content-type': type }, body: JSON.stringify(data) };
}
