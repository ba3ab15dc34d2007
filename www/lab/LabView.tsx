export function LabView() {
  return <h2>The paper’s experiments</h2>;
}
