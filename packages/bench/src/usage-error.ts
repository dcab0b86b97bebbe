/** A bad flag or file. Its message is the whole story, so no stack is printed. */
export class UsageError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
