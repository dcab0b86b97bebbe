import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { createFolder } from './project.js';

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** Milliseconds after which a browser that has not reported counts as hung. */
const HANG_MS = 300_000;

const MINI_BROWSER = '/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser';

/** Playwright switches off Chromium's background networking, and these flags leave it loopback only. */
export function launchChromium() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? String(execFileSync('which', ['chromium'])).trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

/** No background requests; any that remain go to the test's server as a proxy, which refuses them. */
function firefoxPreferences({ hostname, port }) {
  return {
    'app.normandy.enabled': false,
    'app.update.disabledForTesting': true,
    'browser.aboutwelcome.enabled': false,
    'browser.newtabpage.enabled': false,
    'browser.region.network.url': '',
    'browser.safebrowsing.malware.enabled': false,
    'browser.safebrowsing.phishing.enabled': false,
    'browser.shell.checkDefaultBrowser': false,
    'browser.startup.homepage_override.mstone': 'ignore',
    'datareporting.healthreport.uploadEnabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'dom.max_script_run_time': 0,
    'dom.push.connection.enabled': false,
    'extensions.update.enabled': false,
    'media.gmp-manager.updateEnabled': false,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'network.dns.disabled': true,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
    'network.proxy.http': hostname,
    'network.proxy.http_port': Number(port),
    'network.proxy.ssl': hostname,
    'network.proxy.ssl_port': Number(port),
    'network.proxy.type': 1,
    'network.trr.mode': 5,
    'termsofuse.bypassNotification': true,
  };
}

/** Starts a program and its children as one process group, with a home folder of its own. */
function startGroup(home, env, command, ...args) {
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, ...env },
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (data) => {
    log += data;
  });
  const exit = once(child, 'exit');
  return {
    crash: exit.then(() => Promise.reject(new Error(`${command} exited:\n${log}`))),
    async close() {
      if (child.exitCode !== null || child.signalCode !== null || !child.pid) return;
      process.kill(-child.pid, 'SIGTERM');
      await exit;
    },
  };
}

/** Each opens a URL, and gives `close` and, if it can tell, a promise that rejects on a crash. */
export const BROWSERS = {
  async Chromium(url) {
    const browser = await launchChromium();
    await (await browser.newPage()).goto(url.href, { waitUntil: 'commit' });
    return { close: () => browser.close() };
  },

  Firefox(url) {
    const profile = createFolder();
    const lines = Object.entries(firefoxPreferences(url)).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    writeFileSync(join(profile, 'user.js'), lines.join(''));
    const flags = ['--headless', '--no-remote', '--profile', profile];
    return startGroup(
      profile,
      { MOZ_CRASHREPORTER_DISABLE: '1' },
      'firefox-esr',
      ...flags,
      url.href,
    );
  },

  // WebKitGTK makes no requests of its own, and gives shared memory only when asked.
  WebKit(url) {
    const env = {
      JSC_useSharedArrayBuffer: '1',
      NO_AT_BRIDGE: '1',
      GIO_USE_PROXY_RESOLVER: 'dummy',
    };
    return startGroup(createFolder(), env, 'xvfb-run', '-a', MINI_BROWSER, url.href);
  },
};

/**
 * Serves a folder on loopback, and gives what each of the pages posts to `/report`. The answer to a
 * report is the next page to open. Only `/not-isolated` lacks cross-origin isolation.
 */
export async function visit(browser, folder, pages) {
  const reports = [];
  const server = createServer(async (request, response) => {
    if (!request.url.startsWith('/')) return response.writeHead(403).end();
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    if (pathname === '/report') {
      reports.push(JSON.parse(await text(request)));
      if (reports.length === pages.length) server.emit('reported');
      return response.end(pages[reports.length]);
    }
    const isScript = pathname.endsWith('.js');
    const file = join(folder, isScript ? pathname : 'index.html');
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': isScript ? 'text/javascript' : 'text/html',
      'Content-Security-Policy': "default-src 'self'",
      ...(pathname === '/not-isolated' ? {} : ISOLATION),
    });
    return response.end(readFileSync(file));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const reported = once(server, 'reported', { signal: AbortSignal.timeout(HANG_MS) });
  const { crash, close } = await BROWSERS[browser](
    new URL(pages[0], `http://127.0.0.1:${server.address().port}`),
  );
  try {
    await Promise.race([reported, crash ?? reported]);
    return reports;
  } finally {
    await close();
    server.close().closeAllConnections();
  }
}
