// Adapters run in process groups of their own, so that everything they start can be stopped with them.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const running = new Set<ChildProcessWithoutNullStreams>();

/** On Linux this also finds processes that left the group. */
function descendants(pid: number): number[] {
  try {
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) =>
        readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
      )
      .flatMap((child) => [Number(child), ...descendants(Number(child))]);
  } catch {
    return [];
  }
}

function stopAll(): void {
  for (const child of running) stopTree(child);
}

function onSignal(signal: NodeJS.Signals): void {
  stopAll();
  // Our listener is gone now, so this ends the process as the signal would have.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(action: 'on' | 'off'): void {
  process[action]('exit', stopAll);
  for (const signal of SIGNALS) process[action](signal, onSignal);
}

export function startTree([program, ...args]: readonly string[]): ChildProcessWithoutNullStreams {
  const child = spawn(program, args, { detached: true, env: { PYTHONUNBUFFERED: '1', ...process.env } });
  if (running.size === 0) listen('on');
  running.add(child);
  return child;
}

export function stopTree(child: ChildProcessWithoutNullStreams): void {
  if (!running.delete(child)) return;
  if (running.size === 0) listen('off');
  const alive = child.exitCode === null && child.signalCode === null;
  for (const target of child.pid === undefined
    ? []
    : [...(alive ? descendants(child.pid) : []), -child.pid]) {
    try {
      process.kill(target, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }
  child.kill('SIGKILL');
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
}
