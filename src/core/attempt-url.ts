export const attemptUrl = (text?: string): URL | undefined => {
  try {
    return text ? new URL(text) : undefined;
  } catch {}
};
