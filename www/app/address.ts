// Keeps the address bar and the store in step, in both directions.
import { computed, effect } from "@preact/signals";
import { borrow, encodeLink, Link } from "../core.ts";
import { OPENING_EXAMPLE } from "../examples/index.ts";
import { attempt, reportError } from "./notices.tsx";
import { linkState, type Problem, problem, restore } from "./store.ts";

/** Changes closer together than this, as from a slider, are written once they stop. */
const SETTLE_MS = 200;

const fragment = computed(() => encodeLink(problem().instance, linkState()));
/** The instance of the present history entry. Another instance gets an entry of its own. */
let entryProblem: Problem | undefined;
let unwritten: string | undefined;
let settling: number | undefined;
let reading = false;

function flush(): void {
  if (unwritten !== undefined && location.hash !== `#${unwritten}`) {
    history.replaceState(null, "", `#${unwritten}`);
  }
  unwritten = undefined;
}

function write(next: string, nextProblem: Problem): void {
  if (nextProblem !== entryProblem) {
    flush();
    entryProblem = nextProblem;
    if (location.hash !== `#${next}`) history.pushState(null, "", `#${next}`);
    return;
  }
  unwritten = next;
  if (settling === undefined) flush();
  clearTimeout(settling);
  settling = window.setTimeout(() => {
    settling = undefined;
    flush();
  }, SETTLE_MS);
}

function openFirstExample(): void {
  restore(OPENING_EXAMPLE.create(), { seed: OPENING_EXAMPLE.seed });
}

function read(): void {
  const text = location.hash.slice(1);
  reading = true;
  try {
    if (text === "") openFirstExample();
    else {
      borrow(new Link(text), (link) => {
        const state = link.state();
        restore(link.instance(), state);
      });
    }
  } catch (error) {
    if (!entryProblem) openFirstExample();
    reportError("This link could not be opened", error);
  }
  reading = false;
  entryProblem = problem();
  unwritten = fragment.value;
  flush();
}

/** Opens what the address holds, then follows Back, pasted fragments and every change of state. */
export function followAddress(): void {
  read();
  addEventListener("hashchange", read);
  // The entry that a late write was meant for is gone by now.
  addEventListener("popstate", () => {
    unwritten = undefined;
  });
  // Someone on their way to the address bar must find it up to date.
  addEventListener("blur", flush);
  effect(() => {
    attempt("The link could not be updated", () => {
      const next = fragment.value;
      const nextProblem = problem();
      if (!reading) write(next, nextProblem);
    });
  });
}

/** The link to the present state, which the address bar then holds too. */
export function currentLink(): string {
  flush();
  return new URL(`#${fragment.value}`, location.href).href;
}

/** The link to the present state, but with one setting of the view changed or left out. */
export function linkWithView(key: string, value: string | undefined): string {
  const state = linkState();
  const { [key]: _, ...others } = state.view ?? {};
  const view = value === undefined ? others : { ...others, [key]: value };
  return new URL(`#${encodeLink(problem().instance, { ...state, view })}`, location.href).href;
}
