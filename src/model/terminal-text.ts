import stringWidth from 'string-width';

/**
 * Replaces control characters, so that text from a dataset cannot move the cursor, break a line or reverse its
 * direction.
 */
export function printable(text: string): string {
  return text.replace(/[\t-\r\p{Zl}\p{Zp}]/gu, ' ').replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\uFFFD');
}

/** Counts a text's terminal columns. Zero-width marks are removed first, as `stringWidth` knows only the Latin ones. */
export function displayWidth(text: string): number {
  return stringWidth(
    text.replace(/(?!\p{Emoji_Component})[\p{Mn}\p{Me}\p{Cf}]|(?<=[\p{L}\p{M}])\u200D/gu, ''),
  );
}
