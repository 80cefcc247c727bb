// The way from Rust to wasm: rustup's target, or Debian's compiler where rustup cannot download it.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { ROOT, SetupError, installSystemPackages, onPath, output, run, say } from './shell.mjs';

const TARGET = 'wasm32-unknown-unknown';
const TARGET_SETTING = 'CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN';
const CARGO_HOME = process.env.CARGO_HOME ?? join(homedir(), '.cargo');
/** Debian's compiler comes with the standard library's source, from which cargo builds it for wasm. */
const DEBIAN_PACKAGES = ['rustc-web', 'cargo-web', 'rust-web-src', 'rust-web-clippy'];
/** The default of 1 MB is far below what the same code gets natively. */
const STACK_BYTES = 4 << 20;

export function requireCargo() {
  if (!onPath('cargo')) process.env.PATH += delimiter + join(CARGO_HOME, 'bin');
  if (!onPath('cargo')) throw new SetupError('cargo was not found. Install Rust from https://rustup.rs');
}

function hasTarget() {
  const libraries = output('rustc', ['--print', 'target-libdir', '--target', TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

function addTarget() {
  say(`running: rustup target add ${TARGET}`);
  return output('rustup', ['target', 'add', TARGET], { timeout: 600_000 }) !== undefined;
}

function hasDebianCompiler() {
  const states = output('dpkg-query', ['-W', '-f', '${db:Status-Status}\n', ...DEBIAN_PACKAGES]);
  return states?.split('\n').every((state) => state === 'installed');
}

function debianToolchain() {
  const sysroot = output('rustc', ['--print', 'sysroot']);
  const host = output('rustc', ['-vV'])?.match(/^host: (.*)$/m)?.[1];
  if (!sysroot || !host) throw new SetupError('rustup’s rustc does not run, and Debian’s needs its linker');
  return {
    name: 'debian',
    cargo: '/usr/bin/cargo',
    clippy: '/usr/bin/cargo-clippy',
    flags: ['-Zbuild-std=std,panic_abort'],
    env: {
      CARGO: '/usr/bin/cargo',
      RUSTC: '/usr/bin/rustc',
      RUSTC_BOOTSTRAP: '1',
      [`${TARGET_SETTING}_LINKER`]: join(sysroot, 'lib/rustlib', host, 'bin/rust-lld'),
    },
  };
}

function toolchain() {
  requireCargo();
  if (hasTarget() || (!hasDebianCompiler() && addTarget())) {
    return { name: 'rustup', cargo: 'cargo', clippy: 'cargo', flags: [], env: {} };
  }
  if (!hasDebianCompiler()) {
    const reason = 'rustup could not add the wasm target';
    installSystemPackages(DEBIAN_PACKAGES, reason, `Get "rustup target add ${TARGET}" to work`);
  }
  return debianToolchain();
}

/**
 * Runs a cargo command for wasm, and returns the folder that holds each profile's output.
 * @param {string[]} words
 * @param {{ simd?: boolean, runner?: string }} [options]
 */
export function cargoForWasm([command, ...args], { simd = true, runner } = {}) {
  const { name, cargo, clippy, flags, env } = toolchain();
  // A folder for each compiler and set of features, so that none rebuilds another's work.
  const folder = join(ROOT, 'target', `wasm-${name}${simd ? '' : '-no-simd'}`);
  const rustflags = [
    `-Clink-arg=-zstack-size=${STACK_BYTES}`,
    `--remap-path-prefix=${CARGO_HOME}=cargo`,
    ...(simd ? ['-Ctarget-feature=+simd128'] : []),
  ];
  const settings = {
    ...env,
    CARGO_TARGET_DIR: folder,
    CARGO_ENCODED_RUSTFLAGS: rustflags.join('\x1f'),
    ...(runner && { [`${TARGET_SETTING}_RUNNER`]: runner }),
  };
  run(command === 'clippy' ? clippy : cargo, [command, '--target', TARGET, ...flags, ...args], { env: settings });
  return join(folder, TARGET);
}

/**
 * Builds `generate` or `test-runner` from scripts/bindgen, and returns its path.
 * @param {'generate' | 'test-runner'} name
 */
export function bindgenTool(name) {
  requireCargo();
  const folder = join(ROOT, 'target/bindgen');
  const features = name === 'test-runner' ? ['--features', 'wasm-bindgen-cli'] : [];
  const manifest = ['--manifest-path', 'scripts/bindgen/Cargo.toml', '--target-dir', folder];
  run('cargo', ['build', ...manifest, '--example', name, ...features]);
  return join(folder, 'debug/examples', name + (process.platform === 'win32' ? '.exe' : ''));
}
