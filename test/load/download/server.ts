import { createServer } from 'node:http';

/** A loopback server, which ends with the process. `routes` maps a path, with its query, to a body or to a handler, and may be changed later. */
export async function serve(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const route = routes[request.url] ?? routes['*'];
    if (typeof route === 'function') route(request, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise((resolve) => server.unref().listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, host: `127.0.0.1_${port}`, routes, requests };
}

export function redirect(location, status = 302) {
  return (_request, response) => response.writeHead(status, { location }).end();
}
