import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Slurm of one node on loopback, with its own key, ports and state. It needs root. */
export async function startSlurm(folder) {
  const at = (name) => join(folder, name);
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(at('key'), randomBytes(128), { mode: 0o600 });
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${hostname().split('.')[0]}(127.0.0.1)`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    SlurmUser: 'root',
    AuthType: 'auth/munge',
    AuthInfo: `socket=${at('munge.socket')}`,
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    SlurmctldPidFile: at('slurmctld.pid'),
    SlurmdPidFile: at('slurmd.pid'),
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    SlurmdParameters: 'config_overrides',
    SchedulerParameters: 'batch_sched_delay=0,sched_interval=1',
    NodeName: 'node NodeAddr=127.0.0.1 CPUs=4',
    PartitionName: 'all Nodes=node Default=YES State=UP',
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(at('slurm.conf'), lines.join(''));

  const env = { ...process.env, SLURM_CONF: at('slurm.conf') };
  const daemons = [];
  const start = (name, ...args) => {
    const daemon = spawn(`/usr/sbin/${name}`, args, { env, stdio: 'ignore' });
    daemons.unshift({ daemon, ended: once(daemon, 'exit') });
  };
  const stop = async () => {
    for (const { daemon, ended } of daemons) {
      daemon.kill();
      await ended;
    }
  };
  const patience = { timeout: 60_000, interval: 200 };
  try {
    const files = ['key', 'pid', 'seed', 'log'].map((file) => `--${file}-file=${at(file)}`);
    start('munged', '--foreground', `--socket=${at('munge.socket')}`, ...files);
    await vi.waitUntil(() => existsSync(at('munge.socket')), patience);
    start('slurmctld', '-D');
    start('slurmd', '-D', '-N', 'node');
    await vi.waitUntil(() => execFileSync('sinfo', ['-h', '-o', '%T'], { env }).includes('idle\n'), patience);
  } catch (error) {
    await stop();
    throw error;
  }
  return { env: { SLURM_CONF: env.SLURM_CONF }, stop };
}
