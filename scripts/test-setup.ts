import { setImmediate } from "node:timers/promises";
import { beforeEach } from "vitest";

// Tests that only compute never turn the event loop, so a worker would not hear vitest's answers to its reports until
// its file ends. Vitest fails the whole run if an answer goes unheard for a minute.
beforeEach(() => setImmediate());
