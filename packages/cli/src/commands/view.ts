import { spawn } from "node:child_process";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { InputError } from "@fe/model";
import { openResults } from "../open-results.ts";

const LOOPBACK = "127.0.0.1";

/** `fe view`. It returns once it listens, and serves until the process is stopped. */
export async function view(path: string, flags: { readonly port?: number; readonly open: boolean }): Promise<void> {
  // Loading these would delay every other command.
  const [{ pageOf }, { createServer }] = await Promise.all([import("@fe/viewer/page"), import("node:http")]);
  let results = await openResults(path);
  const server = createServer(async ({ url = "", headers }, response) => {
    const answer = (status: number, type: string, content: string | Uint8Array) =>
      response.writeHead(status, { "Content-Type": type, "X-Content-Type-Options": "nosniff" }).end(content);
    // A foreign page can have its own name resolve to this machine, but cannot change that name in the request.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? "")) return answer(403, "text/plain", "Forbidden");
    const step = Number(/^\/steps\/(\d+)$/.exec(url)?.[1]);
    try {
      if (step < results.run.steps.length) return answer(200, "application/octet-stream", results.vtuOf(step));
      if (url !== "/") return answer(404, "text/plain", "Not found");
      // A run may have gone on since.
      results = await openResults(path);
      return answer(200, "text/html", [...pageOf(results.run)].join(""));
    } catch (error) {
      return answer(500, "text/plain; charset=utf-8", (error as Error).message);
    }
  });
  if ((flags.port ?? 0) > 65535) throw new InputError("--port: it must be at most 65535");
  await once(server.listen(flags.port ?? 0, LOOPBACK), "listening").catch((error) => {
    throw new InputError(`--port: ${error.message}`);
  });
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  console.log(`Showing ${path} at ${address} until Ctrl-C.`);
  if (!flags.open || !process.stdout.isTTY) return;
  const opener = process.platform === "darwin" ? "open" : process.platform === "win32" ? "explorer" : "xdg-open";
  spawn(opener, [address], { stdio: "ignore", detached: true })
    .on("error", () => console.error("No browser could be started: open that address yourself."))
    .unref();
}
