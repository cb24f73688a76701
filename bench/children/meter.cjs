// Loaded ahead of a command. Its last line on standard error is what the process used.
const { existsSync, readFileSync, writeSync } = require('node:fs');

const STATUS = '/proc/self/status';

function report() {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // On Linux, maxRSS starts at the parent's size.
  const kibibytes = existsSync(STATUS) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]) : maxRSS;
  writeSync(2, `\n${JSON.stringify({ peakBytes: kibibytes * 1024, cpuMicroseconds: userCPUTime + systemCPUTime })}`);
}

if (require('node:worker_threads').isMainThread) process.on('exit', report);
