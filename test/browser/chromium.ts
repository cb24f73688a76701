import { chromium } from 'playwright-core';

/** The system's Chromium, or the one that CHROMIUM names. It can resolve no host but loopback. */
export function launchChromium() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'],
  });
}
