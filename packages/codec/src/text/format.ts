/*
 * Text has three forms, and each carries every string that it is used for exactly:
 *
 *   WTF-8                     UTF-8, with a lone surrogate written like any three-byte code point
 *   LATIN1_MARK, bytes        one byte for each code unit, where none is above 0xff
 *   UTF16_MARK, 0, units      little-endian. The zero keeps the units aligned if the text is
 *
 * No WTF-8 starts with either mark. The last two are "raw": they are how engines hold strings, so
 * writing or reading one is a plain copy.
 */
export const LATIN1_MARK = 0xfe;
export const UTF16_MARK = 0xff;
