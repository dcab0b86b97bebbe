/** Writes a value as JavaScript source, which is both a snapshot and readable in a report. */
export function toLiteral(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value);
    case 'bigint':
      return `${value}n`;
    case 'number':
      return Object.is(value, -0) ? '-0' : String(value);
    case 'symbol':
      return `Symbol.for(${JSON.stringify(value.description ?? '')})`;
    case 'object':
      return value === null ? 'null' : objectLiteral(value);
    default:
      // A function travels as its source, so it must use nothing from around it.
      return String(value);
  }
}

function objectLiteral(value: object): string {
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(', ')}]`;
  if (value instanceof Date) return `new Date(${value.getTime()})`;
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) {
    const type = (value as Set<unknown>)[Symbol.toStringTag];
    return `new ${type}(${toLiteral([...(value as Set<unknown>)])})`;
  }
  const fields = Object.entries(value).map(([k, v]) => `${JSON.stringify(k)}: ${toLiteral(v)}`);
  return `{${fields.join(', ')}}`;
}

/** Reads literals that each end in a comma. */
export function fromLiterals<T>(text: string): T[] {
  return text === '' ? [] : new Function(`return [${text}]`)();
}
