/** One of Excel's messages to an add-in: its category, type, target and JSON. */
export type Message = [category: number, type: number, target: string, json: string];

export interface Launch {
  readonly paneOpen: boolean;
  /** Office's theme colours, as numbers. */
  readonly theme: Record<string, number>;
}

/** What the two sides of the bridge find on the page's global object. */
export interface Bridged {
  external: unknown;
  /** Given by the host: takes a request and its flags, and gives the reply. */
  askExcel(request: string, flags: number): Promise<string>;
  /** Given by the bridge. */
  tellAddin(messages: Message[]): void;
}

/**
 * Gives office.js the `window.external` through which it talks to Excel for Windows.
 * It is sent to the page as text, so it can use nothing from outside itself.
 */
export function installBridge({ paneOpen, theme }: Launch): void {
  const RICH_API_REQUEST = 93;
  const RICH_API_MESSAGE = 33;
  type Done = (result: unknown) => void;
  const page = globalThis as unknown as Bridged;
  const safeArray = (items: unknown[]) => ({ toArray: () => items, dimensions: () => 1 });
  const facts: Record<string, unknown> = {
    GetAppType: 1,
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetAppUILocale: "en-US",
    GetAppDataLocale: "en-GB",
    GetAppCapabilities: 0,
    GetActivationMode: 0,
    GetControlIntegrationLevel: 1,
    GetSolutionRef: "simulated",
    GetDocUrl: "",
    GetHostFullVersion: "16.0.14332.20000",
    GetInitialDisplayMode: paneOpen ? 2 : 1,
    GetOfficeThemeInfo: JSON.stringify(theme),
    GetSettings: { Read() {}, Write() {} },
    // Excel 2021, the oldest that the add-in supports.
    GetSupportedMatrix: JSON.stringify({
      excelapi: 1.14,
      customfunctions: 1.8,
      customfunctionsruntime: 1.3,
      sharedruntime: 1.1,
      settings: 1.1,
      delayforcelledit: 1.1,
    }),
  };
  let listener: ((id: number, payload: unknown) => void) | undefined;
  page.tellAddin = (messages) =>
    listener?.(RICH_API_MESSAGE, safeArray(messages.map((message) => safeArray([...message, "", false]))));
  const external = {
    // The closing 3 means a shared runtime with custom functions.
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetContext: () => Object.fromEntries(Object.entries(facts).map(([name, fact]) => [name, () => fact])),
    RegisterEvent(id: number, _target: string, handler: typeof listener, done: Done) {
      if (id === RICH_API_MESSAGE) listener = handler;
      setTimeout(() => done(safeArray([0])));
    },
    UnregisterEvent: (_id: number, _target: string, done: Done) => setTimeout(() => done(safeArray([0]))),
    Execute(id: number, [request]: unknown[][], done: Done) {
      if (id !== RICH_API_REQUEST) throw new Error(`The simulated Excel has no method ${id}.`);
      void page
        .askExcel(request[4] as string, request[6] as number)
        .then((reply) => done(safeArray([0, safeArray([200, [], reply])])));
    },
  };
  Object.defineProperty(page, "external", { value: external });
}
