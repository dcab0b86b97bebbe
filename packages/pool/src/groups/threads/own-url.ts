/** The URL of the built file that holds this code. A bundler may leave it unset, or out of date. */
export function ownUrl(): string | undefined {
  return import.meta.url;
}
