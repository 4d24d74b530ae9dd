// Packs the working tree, and installs it as a user would: from the tarball, and from a git URL.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

export default function install({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'admm-verify-package-'));
  function project(name, ...packages) {
    const folder = join(root, name);
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{"type":"module","private":true}');
    run(folder, 'npm', 'install', '--save-dev', '--prefer-offline', ...packages);
    return folder;
  }

  const repository = join(root, 'repository');
  cpSync('.', repository, { recursive: true, filter: (path) => !/^(\.git|node_modules|dist)$/.test(path) });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '-A'], [...author, 'commit', '-m', 'Snapshot']])
    run(repository, 'git', ...args);

  const tarball = join(root, run('.', 'npm', 'pack', '--silent', '--pack-destination', root).trim());
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const tools = ['typescript', 'vitest', '@types/node'].map(
    (name) => `${name}@${packages[`node_modules/${name}`].version}`,
  );
  provide('installed', {
    tarball,
    fromTarball: project('tarball', tarball, ...tools),
    fromGit: project('git', `git+file://${repository}`),
  });
  return () => rmSync(root, { recursive: true, force: true });
}
