// The script that the sandbox loads for C: the whole simulator, with checked memory. Emitted code can name nothing but
// what it is given here, and C's own names and strings reach it only as data.
import type { Executable, Probe } from "../../results/program.js";
import type { CheckedCode, Guest } from "../../sandbox/guest/guest.js";
import { meter } from "../../sandbox/guest/meter.js";
import { fixAsUintN } from "../../sandbox/guest/realm.js";
import { bindShim } from "../../simulator/drivers/shim.js";
import type { World } from "../../simulator/model/state.js";
import { serve } from "../../simulator/simulate.js";
import type { SiteNote } from "../primitives.js";
import type { GlobalMaker } from "./globals.js";
import { forgetLocks } from "./locks.js";
import { calculate, forgetAddresses } from "./numbers.js";
import { tested } from "./outside.js";
import { idFromModel, List, LoneContext, type ModelContext } from "./overlays.js";
import type { Word } from "./pointer.js";
import { PRIMITIVES } from "./primitives.js";
import { scene } from "./scene.js";
import { catchStrays, known } from "./stray.js";
import { globals, resetSupport, SUPPORT } from "./support.js";

type Routine = (...args: Word[]) => Word;

/** What emitted code returns. */
interface Loaded {
  /** For each subject, a lone handler or the start of a filter. */
  entries: { run: Routine; isLone: boolean }[];
  globals: GlobalMaker[];
  makePacket: () => object;
  setup: Routine | undefined;
  hasGuessedTypes: boolean;
  /** JSON, which is read only if there is something to say. */
  notes: string;
}

let contexts = new Map<ModelContext, LoneContext>();

function bind(world: World): void {
  bindShim(world);
  scene.world = world;
  contexts = new Map();
  forgetAddresses();
  forgetLocks();
  resetSupport();
}

function asLoneHandler(run: Routine): unknown {
  return (model: ModelContext, id: unknown): void => {
    if (!contexts.has(model)) contexts.set(model, new LoneContext(model));
    run(contexts.get(model)!, idFromModel(id));
  };
}

function load(executable: Executable, allow: (steps: number) => void): CheckedCode {
  const metered = meter(executable, allow);
  const { probe } = metered;
  const compile: (code: string) => (probe: Probe, hits: number[], given: object) => Loaded = globalThis.eval;
  const loaded = compile(executable.modules[0]!.code)(probe, probe.hits, { ...SUPPORT, ...PRIMITIVES });
  const { makePacket, setup, hasGuessedTypes } = loaded;
  let notes: SiteNote[] | undefined;
  const noteOn = (site: number): SiteNote | undefined => (notes ??= JSON.parse(loaded.notes) as SiteNote[])[site];
  Object.assign(scene, { probe, noteOn, makePacket, setup, hasGuessedTypes });
  globals.makers = loaded.globals;
  probe.captured = loaded.entries.map(({ run, isLone }) =>
    isLone ? asLoneHandler(run) : () => known(tested(run(), false)),
  );
  const rewind = (): void => void (probe.now = 0);
  return { ...metered, load: rewind, rewind };
}

export function start(allow: (steps: number) => void): Guest {
  fixAsUintN();
  catchStrays((word, bytes) => calculate("add", word, bytes));
  return serve({ View: List, bind }, (executable) => load(executable, allow));
}
