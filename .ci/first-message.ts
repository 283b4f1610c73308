// Opens the page that vite has built in the folder given as the argument, and prints what it logs first.
import { preview } from "vite";
import { launch } from "../examples/support/browser.ts";

const server = await preview({ root: process.argv[2], logLevel: "error", preview: { host: "127.0.0.1", port: 0 } });
const browser = await launch();
try {
  const page = await browser.newPage();
  const [message] = await Promise.all([page.waitForEvent("console"), page.goto(server.resolvedUrls?.local[0] ?? "")]);
  console.log(message.text());
} finally {
  await Promise.all([browser.close(), server.close()]);
}
