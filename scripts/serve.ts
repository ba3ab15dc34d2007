import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

const DEFAULT_PORT = 8080;

/** Answers requests with the files of dist/. */
export const site: RequestListener = sirv(fileURLToPath(new URL("../dist", import.meta.url)), { dev: true });

/** Starts a server for this machine only. Port 0 takes any free port. */
export async function serve(listener = site, port = 0): Promise<{ url: string; close(): void }> {
  const server = createServer(listener).listen(port, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

async function main(): Promise<void> {
  const { PORT } = process.env;
  try {
    const { url } = await (PORT ? serve(site, Number(PORT)) : serve(site, DEFAULT_PORT).catch(() => serve()));
    console.log(`Punctual is at ${url}`);
  } catch (error) {
    console.error(`Cannot serve on PORT=${PORT}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) void main();
