import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { messageOf, RouterError } from "./errors.js";
import { METRICS, type Metrics, type Monitor } from "./monitor.js";

/** Prometheus's text format. */
const exposition = (metrics: Metrics): string =>
  Object.entries(METRICS)
    .map(([key, help]) => {
      const [name, type] = [`sqljsonpath_router_${key}`, key.endsWith("_total") ? "counter" : "gauge"];
      return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${name} ${metrics[key as keyof Metrics]}\n`;
    })
    .join("");

export async function serve(monitor: Monitor, port: number, host: string): Promise<Server> {
  const server = createServer((request, response) => {
    const send = (status: number, type: string, body: string): void =>
      void response.writeHead(status, { "Content-Type": type }).end(body);
    const [path] = request.url!.split("?");
    const health = monitor.health();
    if (path === "/health") send(health.ok ? 200 : 503, "application/json", `${JSON.stringify(health)}\n`);
    else if (path === "/metrics") send(200, "text/plain; version=0.0.4", exposition(monitor.snapshot()));
    else send(404, "text/plain", "There are only /health and /metrics\n");
  });
  await once(server.listen(port, host), "listening").catch(error => {
    throw new RouterError(`Cannot serve HTTP: ${messageOf(error)}`);
  });
  monitor.log("info", "Serving /health and /metrics", server.address() as object);
  return server;
}
