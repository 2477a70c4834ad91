import { OFFICE_CDN, openAddin, type Addin } from "./harness";
import { listen, type Server } from "./server";

let addin: Addin;
let elsewhere: Server;

beforeAll(async () => {
  elsewhere = await listen((_, response) => response.writeHead(200, { "Access-Control-Allow-Origin": "*" }).end());
  addin = await openAddin({ case: "plain" });
});
afterAll(() => Promise.all([addin?.close(), elsewhere.close()]));

test("a run asks for nothing but the add-in's own files and office.js", async () => {
  await addin.page.getByRole("button", { name: "Find the best allocation" }).click();
  await addin.until(() => addin.excel.book.active.name === "Summary");
  const allowed = [addin.url, `blob:${new URL(addin.url).origin}/`, OFFICE_CDN];
  expect(addin.requests.filter((url) => !allowed.some((start) => url.startsWith(start)))).toEqual([]);
  // The workers' requests are among those seen, and none carries anything but a build's hash.
  expect(addin.requests).toContainEqual(expect.stringMatching(/\.wasm$/));
  expect(addin.requests.filter((url) => /\?(?![\da-f]+$)/.test(url))).toEqual([]);
  expect(addin.errors).toEqual([]);
});

const reach = (url: string) =>
  fetch(url).then(
    () => "reached",
    () => "refused",
  );

test("the page's policy stops the page from reaching any other server", async () => {
  const { page } = addin;
  expect(await page.evaluate(reach, `${addin.url}functions.json`)).toBe("reached");
  expect(await page.evaluate(reach, elsewhere.origin)).toBe("refused");
  const refused = await page.evaluate((src) => {
    const load = (tag: string) =>
      new Promise((settle) => {
        const element = Object.assign(document.createElement(tag), { src });
        document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
          if (effectiveDirective.startsWith(tag.replace("iframe", "frame"))) settle(effectiveDirective);
        });
        document.head.append(element);
      });
    navigator.sendBeacon(src, "figures");
    return Promise.all(["img", "script", "iframe"].map(load));
  }, elsewhere.origin);
  expect(refused).toEqual(["img-src", "script-src-elem", "frame-src"]);
  expect(elsewhere.paths).toEqual([]);
});

test("the same policy binds the workers, which hold the figures", async () => {
  const workers = addin.page.workers();
  expect(workers.length).toBeGreaterThan(0);
  for (const worker of workers) {
    expect(await worker.evaluate(reach, `${addin.url}functions.json`)).toBe("reached");
    expect(await worker.evaluate(reach, elsewhere.origin)).toBe("refused");
  }
  expect(elsewhere.paths).toEqual([]);
});

test("a page without the policy does reach that server", async () => {
  const page = await addin.page.context().browser()!.newPage();
  await page.goto(`${addin.url}functions.json`);
  expect(await page.evaluate(reach, elsewhere.origin)).toBe("reached");
  expect(elsewhere.paths).toEqual(["/"]);
});
