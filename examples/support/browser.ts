import { chromium } from "playwright-core";

/** Debian's Chromium, unless the variable CHROMIUM names another. */
export const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";

/** It draws in software, so that it needs no graphics card. */
export const launch = () =>
  chromium.launch({ executablePath: CHROMIUM, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] });
