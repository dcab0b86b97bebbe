import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import type { AttachOptions, EntriesHandle, TableOptions } from './options.js';
import type { SharedMap } from './shared-map.js';

/** Plain data that names a `SharedMap`. Send it to another thread and pass it to `SharedMap.from`. */
export interface SharedMapHandle<K = unknown, V = unknown> extends EntriesHandle<'SharedMap'> {
  /** Carries the types. It is never present. */
  readonly types?: [key: K, value: V];
}

/** The options of a new `SharedMap`. */
export interface SharedMapOptions<K = unknown, V = unknown, KS = CodecFor<K>, VS = CodecFor<V>>
  extends TableOptions<K> {
  /** How keys are stored. The default is `'any'`. */
  key?: KS | undefined;
  /** How values are stored. The default is `'any'`. */
  value?: VS | undefined;
}

type Inferred<KS, VS> = SharedMapOptions<CodecValue<KS>, CodecValue<VS>, KS, VS>;

/** Infers a map's types from its codecs, or checks the codecs against types that are written out. */
export interface SharedMapConstructor {
  new <const KS extends CodecSpec = 'any', const VS extends CodecSpec = 'any'>(
    options: Inferred<KS, VS> & ({ key: KS } | { value: VS }),
  ): SharedMap<CodecValue<KS>, CodecValue<VS>>;
  new <K = unknown, V = unknown>(options?: SharedMapOptions<K, V>): SharedMap<K, V>;
  /** Attaches to a map made in any thread. Custom codecs and `shardOf` must be passed again. */
  from<K, V>(
    handle: SharedMapHandle<K, V>,
    options?: NoInfer<AttachOptions<K> & Pick<SharedMapOptions<K, V>, 'key' | 'value'>>,
  ): SharedMap<K, V>;
  /** A new map with the entries that `toJSON` gave. */
  fromJSON<const KS extends CodecSpec, const VS extends CodecSpec>(
    json: NoInfer<readonly (readonly [CodecValue<KS>, CodecValue<VS>])[]>,
    options: Inferred<KS, VS> & { key: KS; value: VS },
  ): SharedMap<CodecValue<KS>, CodecValue<VS>>;
  fromJSON<const KS extends CodecSpec, V = unknown>(
    json: readonly (readonly [NoInfer<CodecValue<KS>>, V])[],
    options: Inferred<KS, 'any'> & { key: KS },
  ): SharedMap<CodecValue<KS>, V>;
  fromJSON<K, V>(
    json: readonly (readonly [K, V])[],
    options?: SharedMapOptions<K, V>,
  ): SharedMap<K, V>;
  readonly prototype: SharedMap;
}
