// Serves build/web on 127.0.0.1, as any plain file server would. The argument is the port; with 0,
// a free one is chosen. The address is printed.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";

const MEDIA_TYPES: Record<string, string | undefined> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".txt": "text/plain",
};

const server = createServer((request, response) => {
  // The site has no folders, so it is served under every path.
  const name = /\/(\w[\w.]*)(?:\?|$)/.exec(request.url ?? "")?.[1] ?? "index.html";
  const type = MEDIA_TYPES[extname(name)] ?? "application/octet-stream";
  readFile(`build/web/${name}`).then(
    (contents) => response.writeHead(200, { "content-type": type }).end(contents),
    () => response.writeHead(404).end(),
  );
});

server.on("error", ({ message }) => {
  console.error(`web: ${message}; \`scripts/web PORT\` uses another port`);
  process.exitCode = 1;
});
server.listen(Number(process.argv[2]), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
