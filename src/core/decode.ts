/** Undoes percent-encoding, leaving malformed sequences (a bare "100%") as they are. */
export const decode = (text: string): string =>
  // A server may not know the URL at all.
  text?.replace(/(%[\da-f]{2})+/gi, (sequence) => {
    try {
      return decodeURIComponent(sequence);
    } catch {
      return sequence;
    }
  });
