export function createWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url));
}
