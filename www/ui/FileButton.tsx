import { useRef } from "preact/hooks";
import { Button } from "./Button.tsx";

interface Props extends Omit<Parameters<typeof Button>[0], "onClick"> {
  accept: string;
  onFile(file: File): void;
}

/** A button that lets the user choose a file. */
export function FileButton({ accept, onFile, ...button }: Props) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        accept={accept}
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) onFile(file);
          // Otherwise choosing the same file again, once corrected, would do nothing.
          currentTarget.value = "";
        }}
      />
    </>
  );
}
