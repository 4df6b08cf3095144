/** Undoes percent-encoding, leaving malformed sequences (a bare "100%") as they are. */
export const decode = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (sequence) => {
    try {
      return decodeURIComponent(sequence);
    } catch {
      return sequence;
    }
  });
