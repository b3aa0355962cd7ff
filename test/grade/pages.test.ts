// The grading report in real Chromium. Set CHROMIUM to its path if it is not on PATH, and SCREENSHOTS to a folder to keep pictures.
import { existsSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CLASS, grade, under, zip } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { readFixture } from "../support/project.js";

const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
  ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
const PHONE = { width: 375, height: 740 };

describe.skipIf(!executablePath && !process.env.REQUIRE_BROWSER)("the report", () => {
  let browser, sample;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    sample = grade(Object.assign({}, ...Object.entries(CLASS).map(([student, files]) => under(student, files))));
  });
  afterAll(() => browser?.close());

  async function open(name, { folder } = sample, options = {}) {
    const page = await browser.newPage({ offline: true, viewport: { width: 1180, height: 860 }, ...options });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("console", (message) => trouble.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
    await page.goto(pathToFileURL(folder.path(`out/${name}`)).href);
    expect(trouble).toEqual([]);
    return page;
  }

  const names = (page) => page.locator("#class tbody tr:visible a").allTextContents();
  const keep = (page, name) =>
    process.env.SCREENSHOTS &&
    page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });

  it("sorts by keyboard, filters, and leads to a student's page", async () => {
    const page = await open("index.html");
    await keep(page, "class");
    expect(await page.locator(".histogram").getAttribute("aria-label")).toContain("3 students from 80%");
    expect(await page.locator("section:has-text('Commonest') tr").first().textContent()).toMatch(
      /unlink-matches.*2 students/,
    );

    await page.getByRole("button", { name: "Score" }).press("Enter");
    expect((await names(page)).slice(0, 4)).toEqual(["student-11", "student-12", "student-07", "student-03"]);
    await page.keyboard.press("Space");
    expect((await names(page))[0]).toBe("student-01");
    await page.getByLabel("Show").selectOption("review");
    expect(await names(page)).toEqual(["student-11", "student-12"]);
    await page.getByLabel("Find").fill("PDF");
    expect(await names(page)).toEqual(["student-12"]);
    await Promise.all([page.waitForURL(/feedback/), page.getByRole("link", { name: "student-12" }).press("Enter")]);
    expect(await page.locator("main").textContent()).toContain("only report.pdf");
  });

  it("steps through a failure by keyboard, and draws the queue", async () => {
    const page = await open(sample.byName["student-03"].page);
    const drawing = () => page.locator(".queue:visible").getAttribute("aria-label");
    expect(await drawing()).toBe("Head → [A*] → null   Tail → A");
    await page.getByRole("button", { name: "Next" }).press("Enter");
    await page.keyboard.press("ArrowRight");
    expect(await page.locator(".state").textContent()).toMatch(/^Step 3 of \d+: NdisAcquireSpinLock/);
    expect(await page.locator(".stage .row").textContent()).toContain("NdisAcquireSpinLock(filter.Lock);");
    await page.getByRole("button", { name: "Go to the fault" }).click();
    expect(await drawing()).toBe("Head → null   Tail → A");
    expect(await page.locator("section > .code mark").textContent()).toBe("queue.Head = next");
    await keep(page, "student");
    await keep(page.locator("#finding-0"), "finding");
    expect(await page.content()).not.toMatch(/student-(?!03)\d/);
  });

  it.for(["index", "student-09"])("fits a phone: %s", async (name) => {
    const page = await open(sample.byName[name]?.page ?? "index.html", sample, {
      viewport: PHONE,
      colorScheme: "dark",
    });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
    await keep(page, `phone-${name}`);
  });

  it("explains a crash, two mistakes, a slip and an override", async () => {
    const words = {
      "throws-in-place-of-tail": /crashes at line 24, in this step/,
      "inverted-match-and-stale-tail": /60 \/ 100.*is aborted, though.*Tail still points/s,
      "unimported-dbgprint": /judged as if it were mended.*add import \{ DbgPrint \}/s,
      "stale-tail": /95 \/ 100.*Set by your instructor, in place of 0: Only Tail.*Total.*Well laid out/s,
    };
    const graded = grade(
      Object.fromEntries(Object.keys(words).map((name) => [`${name}.ts`, readFixture(`attempts/${name}.ts`)])),
      {
        args: ["--overrides", "own.csv"],
        files: {
          "own.csv":
            "student,criterion,points,comment\nstale-tail,unlink,15,Only Tail is wrong\nstale-tail,total,,Well laid out",
        },
      },
    );
    for (const [name, pattern] of Object.entries(words)) {
      const page = await open(graded.byName[name].page, graded);
      expect(await page.locator("main").innerText()).toMatch(pattern);
      await keep(page, name);
    }
    const index = await open("index.html", graded);
    await keep(index, "overridden");
    await index.getByLabel("Show").selectOption("override");
    expect(await names(index)).toEqual(["stale-tail"]);
  });

  it("keeps names, source and DbgPrint as text", async () => {
    const markup = `"><img src=x onerror=alert(1)><script>alert(2)<!--`;
    const hostile = grade(
      zip({ [`${markup}.ts`]: handler({ before: `DbgPrint('${markup}</script>');`, keep: "" }), "b.ts": "" }),
    );
    for (const [name, where] of [
      ["index.html", "#class"],
      [hostile.byName[markup].page, ".steps .print"],
      [hostile.byName[markup].page, "section > .code"],
    ]) {
      const page = await open(name, hostile);
      expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 1]);
      expect(await page.locator(where).textContent()).toContain(markup);
    }
  });
});
