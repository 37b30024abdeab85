const encoder = new TextEncoder();

export function bytesOf(content: string | Uint8Array): Uint8Array<ArrayBuffer> {
  return typeof content === "string" ? encoder.encode(content) : content as Uint8Array<ArrayBuffer>;
}

/** SHA-256, in hexadecimal. */
export async function hashOf(content: string | Uint8Array): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytesOf(content))).toHex();
}
