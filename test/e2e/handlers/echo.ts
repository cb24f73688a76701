export async function handler({ routeKey, pathParameters, queryStringParameters }) {
  const size = queryStringParameters?.size;
  const body = size
    ? 'x'.repeat(size)
    : JSON.stringify({ routeKey, pathParameters, variables: Object.keys(process.env) });
  return { statusCode: 200, body };
}
