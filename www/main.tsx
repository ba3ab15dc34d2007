import "./ui/ui.css";
import "./app/app.css";
import { render } from "preact";
import { App } from "./app/App.tsx";
import { followAddress } from "./app/address.ts";
import { reportError } from "./app/notices.tsx";
import { followSavedPlans } from "./app/saved.ts";
import { loadCore } from "./core.ts";
import { messageOf } from "./ui/format.ts";

function LoadFailure({ error }: { error: unknown }) {
  return (
    <main class="splash">
      <h1>Punctual</h1>
      <div role="alert">
        <p>The solver, a WebAssembly module, could not be loaded.</p>
        <p class="muted">{messageOf(error)}</p>
      </div>
      <p>Reload the page to try again. It needs a browser from 2023 or later.</p>
    </main>
  );
}

async function start() {
  await loadCore();
  await followAddress();
  followSavedPlans();
  addEventListener("error", ({ error }) => error && reportError("Something went wrong", error));
  addEventListener("unhandledrejection", ({ reason }) => reportError("Something went wrong", reason));
  return <App />;
}

void start()
  .catch((error: unknown) => <LoadFailure error={error} />)
  .then((page) => {
    const root = document.getElementById("app") ?? document.body;
    root.replaceChildren();
    render(page, root);
  });
