// Installs evb.vsix in code-server, and works on a model in Chromium as a user would.
// It needs code-server and chromium on PATH, and ../../bin/evb. Screenshots go to out/.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";
import { chromium, type Page } from "playwright-core";

const model = `machine tank

variables
  level // litres in the tank

invariants
  @not_dry level ∈ ℕ
  @no_spill level ≤ 100

events
  event INITIALISATION
    then
      @empty level ≔ 0
  end

  event fill
    any amount
    where
      @some amount ∈ ℕ1
      @fits level + amount ≤ 100
    then
      @add level ≔ level + amount
  end

  event drain
    where
      @wet level > 0
    then
      @take level ≔ level − 1
  end
end
`;

/** Starts code-server on a free port of the loopback address, and returns a page that shows the model. */
async function openModel(t: TestContext, settings: object): Promise<{ page: Page; file: string }> {
  const home = mkdtempSync(path.join(tmpdir(), "evb-editor-"));
  const [folder, data] = [path.join(home, "tank"), path.join(home, "data")];
  const file = path.join(folder, "tank.eventb");
  mkdirSync(folder);
  writeFileSync(file, model);
  const quiet = {
    "workbench.startupEditor": "none", "workbench.colorTheme": "Default Light Modern", "workbench.secondarySideBar.defaultVisibility": "hidden",
    "chat.disableAIFeatures": true, "editor.minimap.enabled": false, "editor.stickyScroll.enabled": false, "files.autoSave": "off",
    "extensions.autoCheckUpdates": false, "extensions.autoUpdate": false, "telemetry.telemetryLevel": "off",
  };
  for (const [scope, values] of Object.entries({ User: quiet, Machine: settings })) {
    mkdirSync(path.join(data, scope), { recursive: true });
    writeFileSync(path.join(data, scope, "settings.json"), JSON.stringify(values));
  }
  const env = {
    ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: home, XDG_DATA_HOME: home,
    VSCODE_CLI: "1", // Otherwise PATH is taken from a login shell.
    PATH: path.resolve("../../bin") + path.delimiter + process.env.PATH,
  };
  const places = ["--user-data-dir", data, "--extensions-dir", path.join(home, "extensions")];
  execFileSync("code-server", [...places, "--install-extension", path.resolve("evb.vsix")], { env });

  const flags = "--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check --disable-workspace-trust".split(" ");
  const server = spawn("code-server", [...places, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server", "--disable-background-networking"],
  });
  t.after(async () => {
    await browser.close();
    if (server.pid !== undefined && server.exitCode === null) {
      process.kill(-server.pid, "SIGKILL"); // with the extension host and evb, which are in its group
      await once(server, "exit");
    }
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  const address = await new Promise<string>((resolve, reject) => {
    server.stdout.on("data", (chunk) => /http:\/\/127\.0\.0\.1:\d+/.exec(String(chunk))?.forEach(resolve));
    server.on("exit", () => reject(new Error("code-server ended")));
  });
  const page = await browser.newPage({ viewport: { width: 1000, height: 740 } });
  page.setDefaultTimeout(90_000);
  await page.route((url) => url.origin !== address, (route) => route.abort());
  await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
  await page.getByRole("treeitem", { name: "tank.eventb" }).dblclick();
  await line(page, "machine tank").waitFor();
  await page.keyboard.press("Control+b");
  return { page, file };
}

/** The editor draws each space as a no-break space, which \s matches. */
function line(page: Page, ...parts: string[]) {
  const pattern = parts.map((part) => part.replace(/[+()?.]/g, "\\$&").replaceAll(" ", "\\s")).join(".*");
  return page.locator(".editor-instance .view-line", { hasText: new RegExp(pattern) });
}

async function command(page: Page, title: string): Promise<void> {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(`>${title}`);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
}

async function step(page: Page, name: string, actions: () => Promise<void>): Promise<void> {
  await actions().finally(() => page.screenshot({ path: `out/${name}.png` }));
}

await test("a broken guard is refuted, and mended by the quick fix", async (t) => {
  const { page, file } = await openModel(t, {});
  const status = (text: string) => page.locator(".statusbar-item", { hasText: text }).waitFor();
  const squiggles = page.locator(".editor-instance .squiggly-error");

  await step(page, "proved", async () => {
    await line(page, "event fill", "✓ 2 proved").waitFor();
    await status("✓ 6 proved");
  });

  await step(page, "refuted", async () => {
    await line(page, "@fits").click();
    await page.keyboard.press("Control+Shift+k");
    await line(page, "event fill", "✗ 1 refuted, 1 proved").waitFor();
    await squiggles.waitFor({ state: "attached" });
    await page.keyboard.press("F8");
    await page.locator(".marker-widget", { hasText: /tank\/fill\/no_spill\/INV is refuted.*fill\(amount = \d+\).*reached/s }).waitFor();
  });

  await step(page, "quick-fix", async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget .monaco-list-row", { hasText: /Add the guard .*level \+ amount ≤ 100/ }).waitFor();
  });

  await step(page, "mended", async () => {
    await page.keyboard.press("Enter");
    await line(page, "event fill", "✓ 2 proved").waitFor();
    await squiggles.waitFor({ state: "detached" });
    await status("✓ 6 proved");
  });

  await step(page, "symbols", async () => {
    await line(page, "@no_spill").click({ position: { x: 40, y: 8 } });
    await page.keyboard.press("Control+Enter");
    await page.keyboard.type("theorem @small {level} <: ");
    await line(page, "{level} ⊆").waitFor();
    await command(page, "Event-B: Insert a Symbol");
    await page.getByPlaceholder("A symbol, its keyboard").fill("from 0 up");
    await page.keyboard.press("Enter");
    await line(page, "{level} ⊆ ℕ", "✓ 1 proved").waitFor();
  });

  await step(page, "report", async () => {
    await command(page, "Event-B: Show the Report");
    const report = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await report.getByText("small/THM").first().waitFor({ state: "attached" });
    await report.locator("#filter input").first().fill("drain");
    await report.locator("#results tr", { hasText: "small/THM" }).waitFor({ state: "hidden" });
  });

  assert.equal(readFileSync(file, "utf8"), model, "all this was done without saving");
});

await test("without evb, the extension says what to do", async (t) => {
  const { page } = await openModel(t, { "evb.path": "absent/evb" });
  await step(page, "missing", () => page.locator(".notification-toast", { hasText: "evb.path names no program" }).getByRole("button", { name: "Open Settings" }).waitFor());
});
