/** @module codec */

export type { Codec, CodecFor, CodecForm, CodecSpec, CodecValue } from './spec.js';
