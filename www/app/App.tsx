import { DropTarget, OpenButton } from "./files.tsx";
import { InstancePicker } from "./InstancePicker.tsx";
import { Notice } from "./notices.tsx";
import { ShareButton } from "./Share.tsx";
import { PANEL_ID, Tabs, tabId } from "./Tabs.tsx";
import { activeView, VIEWS } from "./views.ts";

function ActiveView() {
  const id = activeView.get();
  const { View } = VIEWS[id];
  return (
    <div id={PANEL_ID} class="view" role="tabpanel" aria-labelledby={tabId(id)}>
      <View />
    </div>
  );
}

export function App() {
  return (
    <div class="app">
      <header class="masthead">
        <h1>Punctual</h1>
        <Tabs />
        <div class="masthead-tools">
          <InstancePicker />
          <OpenButton />
          <ShareButton />
        </div>
      </header>
      <main>
        <Notice />
        <ActiveView />
      </main>
      <DropTarget />
    </div>
  );
}
