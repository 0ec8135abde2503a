// Share links. Version 1 of the fragment is "#v1=" and then the text as UTF-8, compressed with raw
// DEFLATE and written in unpadded base64url. Every later release must go on reading it.

export const MAX_SHARED_BYTES = 4 << 20;

export function isShareFragment(fragment: string): boolean {
  return /^#v\d+=/.test(fragment);
}

export async function fragmentOf(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Rejects with a message for the visitor. */
export async function textOf(fragment: string): Promise<string> {
  if (!fragment.startsWith("#v1=")) {
    throw new Error(
      "This link was made by a later version of the page, and cannot be opened here.",
    );
  }
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_SHARED_BYTES) throw new Error("too long");
      controller.enqueue(chunk);
    },
  });
  try {
    const binary = atob(fragment.slice("#v1=".length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (each) => each.charCodeAt(0))]).stream();
    const bytes = packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
    return await new Response(bytes).text();
  } catch (cause) {
    throw new Error(
      size > MAX_SHARED_BYTES
        ? "This link holds more than the limit of 4 MiB of code."
        : "This link is damaged. Perhaps only a part of it was copied.",
      { cause },
    );
  }
}
