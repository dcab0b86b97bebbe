import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { messageOf, UsageError } from '../usage-error.js';
import { FORMAT, type Results, VERSION } from './format.js';

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const named = {
  name: v.string(),
  role: v.picklist(['ours', 'peer', 'floor', 'reference']),
  note: v.optional(v.string()),
};

const entry = v.variant('status', [
  v.object({
    ...named,
    status: v.literal('ok'),
    operations: positive,
    samples: v.pipe(v.array(positive), v.nonEmpty()),
    metrics: v.record(v.string(), finite),
  }),
  v.object({ ...named, status: v.picklist(['skipped', 'failed']), reason: v.string() }),
]);

const variant = v.object({
  params: v.record(v.string(), v.union([v.string(), finite, v.boolean()])),
  label: v.optional(v.string()),
  entries: v.array(entry),
});

const verdict = v.object({
  subject: v.string(),
  kind: v.picklist(['target', 'aim']),
  bound: v.picklist(['atLeast', 'atMost']),
  limit: finite,
  isRatio: v.boolean(),
  measured: v.optional(finite),
  status: v.picklist(['met', 'missed', 'unmeasured']),
});

const results: v.GenericSchema<Results> = v.object({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  date: v.string(),
  machine: v.object({
    cpu: v.string(),
    cores: positive,
    platform: v.string(),
    node: v.string(),
    bun: v.optional(v.string()),
  }),
  settings: v.object({ rounds: positive, roundMs: positive, quick: v.boolean() }),
  cases: v.array(
    v.object({
      id: v.string(),
      title: v.string(),
      unit: v.string(),
      variants: v.array(variant),
      targets: v.array(verdict),
    }),
  ),
});

/** Windows PowerShell redirects output as UTF-16. JSON starts in ASCII, so a zero byte tells. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if (first === 0xfe || first === 0) encoding = 'utf-16be';
  else if (first === 0xff || second === 0) encoding = 'utf-16le';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('it is not text in UTF-8 or UTF-16');
  }
}

function parse(text: string): Results {
  // `npm run bench -- --json > file` puts npm's own "> script" lines first.
  const json = text.replace(/^(?:\s*> .*)+/, '').trim();
  if (json === '') throw new Error('it is empty');
  let data: Partial<Results> | null;
  try {
    data = JSON.parse(json);
  } catch (error) {
    throw new Error(`it is not JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
  if (data?.format !== FORMAT) throw new Error('it is not a result file that --json wrote');
  if (typeof data.version === 'number' && data.version > VERSION) {
    throw new Error(`it has format version ${data.version}; this release reads up to ${VERSION}`);
  }
  const parsed = v.safeParse(results, data, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const fault = issue.input === undefined ? 'is missing' : `is wrong (${issue.message})`;
  throw new Error(`${v.getDotPath(issue)} ${fault}`);
}

export function readResults(path: string): Results {
  try {
    return parse(decode(readFileSync(path)));
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
