// Measures the processor time that each busy worker takes, so that a limit means the same however busy the machine is.
// Node 20 counts only the whole process's time, so that is shared out evenly among the workers that are busy.

const TICK_MS = 100;

const running = new Set<Stopwatch>();
let timer: NodeJS.Timeout | undefined;
let last = { wall: 0, processor: 0 };

/** The processor time that this process has taken, on all its threads, in milliseconds. */
function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Shares out the time since it was last shared. */
function shareOut(): void {
  const now = { wall: performance.now(), processor: processorTime() };
  // No thread can have run for longer than the time that has passed.
  const share = Math.min((now.processor - last.processor) / running.size, now.wall - last.wall);
  last = now;
  for (const stopwatch of running) stopwatch.elapsedMs += share;
}

function tick(): void {
  shareOut();
  for (const stopwatch of [...running]) stopwatch.onTick();
}

/** It runs from when it is made, and keeps the process alive until it is stopped. */
export class Stopwatch {
  elapsedMs = 0;

  constructor(readonly onTick: () => void) {
    shareOut();
    running.add(this);
    timer ??= setInterval(tick, TICK_MS);
  }

  stop(): void {
    shareOut();
    running.delete(this);
    if (running.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  }
}
