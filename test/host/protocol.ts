import { Collection } from "./collection";
import { HostError, refuse } from "./hostError";

interface Arguments {
  readonly Arguments?: unknown[];
  /** Where one is not zero, that argument is the number of a path. */
  readonly ReferencedObjectPathIds?: number[];
}

interface Path {
  readonly ObjectPathType: number;
  readonly Name: string;
  readonly ParentObjectPathId: number;
  readonly ArgumentInfo?: Arguments;
}

interface Action {
  readonly Id: number;
  readonly ActionType: number;
  readonly Name: string;
  readonly ObjectPathId: number;
  readonly ArgumentInfo?: Arguments;
  readonly QueryInfo?: { readonly Select?: string[] };
}

/** One `context.sync()`, as office.js sends it. */
export interface Request {
  readonly Actions: readonly Action[];
  readonly ObjectPaths: Readonly<Record<number, Path>>;
}

export interface Reply {
  readonly Results: { ActionId: number; Value: unknown }[];
  Error?: { Code: string; Message: string; ActionIndex: number };
}

export interface Roots {
  readonly workbook: object;
  readonly service: (name: string) => object;
  /** Objects that office.js has asked to keep between requests. */
  readonly kept: Map<string, object>;
  /** Hears of anything that the simulation lacks or gets wrong. */
  readonly fault: (message: string) => void;
}

type Target = Record<string, unknown> | null;

const PATH = { workbook: 1, service: 2, method: 3, property: 4, item: 5, kept: 6, nothing: 7 };
const ACTION = { instantiate: 1, load: 2, call: 3, set: 4, trace: 5 };
let lastReference = 0;
const references = new WeakMap<object, string>();

export const isForService = ({ ObjectPaths }: Request) =>
  Object.values(ObjectPaths).some(({ ObjectPathType }) => ObjectPathType === PATH.service);

export const onlyReleases = ({ Actions }: Request) =>
  Actions.filter(({ ActionType }) => ActionType !== ACTION.instantiate).every(
    ({ Name }) => Name === "_RemoveReference",
  );

/** The member's name here, where members are spelt as in the public API. */
function memberOf(target: Target, name: string): string {
  if (target === null) refuse("InvalidObjectPath", `${name} was asked of a null object.`);
  const member = name[0].toLowerCase() + name.slice(1);
  if (!(member in target)) throw new Error(`Not simulated: ${target.constructor.name}.${member}`);
  return member;
}

function identity(target: Target): object | null {
  return target && { Id: target.id, _Id: target._Id, _ReferenceId: references.get(target) };
}

function load(target: Target, select: readonly string[] = []): object | null {
  if (target === null) return null;
  if (select.length === 0) throw new Error("Not simulated: loading every property");
  if (target instanceof Collection) {
    const names = select.map((name) => name.replace(/^items\//i, ""));
    return { _Items: target.items.map((item) => load(item, names)) };
  }
  const values = select.map((name) => [name[0].toUpperCase() + name.slice(1), target[memberOf(target, name)]]);
  return { ...identity(target), ...Object.fromEntries(values) };
}

/** Carries out a request's actions in order. Like Excel, it stops at the first error and undoes nothing. */
export function execute(request: Request, roots: Roots, before: (action: number) => void): Reply {
  const resolved = new Map<number, Target>();
  const argumentsOf = (info?: Arguments) =>
    (info?.Arguments ?? []).map((value, k) => (info?.ReferencedObjectPathIds?.[k] ? resolve(value as number) : value));

  function call(target: Target, name: string, info?: Arguments): unknown {
    if (name === "_RemoveReference") return void roots.kept.delete(info!.Arguments![0] as string);
    if (name !== "_KeepReference") {
      const member = memberOf(target, name);
      return (target![member] as (...values: unknown[]) => unknown)(...argumentsOf(info));
    }
    if (target === null) return undefined;
    references.set(target, `reference ${++lastReference}`);
    return void roots.kept.set(references.get(target)!, target);
  }

  function follow({ ObjectPathType: type, Name, ParentObjectPathId, ArgumentInfo }: Path): unknown {
    if (type === PATH.workbook) return roots.workbook;
    if (type === PATH.service) return roots.service(Name);
    if (type === PATH.kept)
      return roots.kept.get(Name) ?? refuse("InvalidObjectPath", "The object is no longer valid.");
    if (type === PATH.nothing) return null;
    const parent = resolve(ParentObjectPathId);
    if (type !== PATH.property) return call(parent, type === PATH.item ? "GetItem" : Name, ArgumentInfo);
    const member = memberOf(parent, Name);
    return parent![member];
  }

  function resolve(id: number): Target {
    if (!resolved.has(id)) resolved.set(id, follow(request.ObjectPaths[id]) as Target);
    return resolved.get(id)!;
  }

  function perform({ ActionType: type, Name, ObjectPathId, ArgumentInfo, QueryInfo }: Action): unknown {
    if (type === ACTION.trace) return null;
    const target = resolve(ObjectPathId);
    if (type === ACTION.instantiate) return identity(target);
    if (type === ACTION.load) return load(target, QueryInfo?.Select);
    if (type === ACTION.call) return call(target, Name, ArgumentInfo);
    if (type !== ACTION.set) throw new Error(`Not simulated: action ${type}`);
    const member = memberOf(target, Name);
    target![member] = argumentsOf(ArgumentInfo)[0];
    return undefined;
  }

  const reply: Reply = { Results: [] };
  for (const [index, action] of request.Actions.entries()) {
    try {
      before(index);
      const value = perform(action);

      if (value !== undefined) reply.Results.push({ ActionId: action.Id, Value: value });
    } catch (error) {
      const { message, stack } = error as Error;
      if (!(error instanceof HostError)) roots.fault(stack ?? message);
      const code = error instanceof HostError ? error.code : "NotSimulated";
      reply.Error = { Code: code, Message: message, ActionIndex: index };
      break;
    }
  }
  return reply;
}
