/** @module codec */

export type { Codec, CodecFor, CodecSpec, CodecValue } from './spec.js';
