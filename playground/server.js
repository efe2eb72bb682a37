import { once } from "node:events";
import { createServer } from "node:http";
import { extname } from "node:path";

const POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** Serves `{ name: content }` on loopback, under a policy that forbids eval unless another is given. */
export async function serveFiles(files, port, policy = POLICY) {
  const server = createServer(({ url }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    if (!Object.hasOwn(files, name)) return response.writeHead(404).end();
    const headers = { "content-type": `${TYPES[extname(name)]}; charset=utf-8`, "content-security-policy": policy };
    response.writeHead(200, headers).end(files[name]);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close() };
}
