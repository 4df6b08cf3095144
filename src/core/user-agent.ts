const first = (text: string | undefined, table: Record<string, RegExp>, otherwise: string) =>
  text && (Object.keys(table).find((name) => table[name]?.test(text)) ?? otherwise);

// Order matters: nearly every browser claims to be Safari, and most to be Chrome.

export const browser = (userAgent?: string) =>
  first(
    userAgent,
    {
      edge: /Edg/,
      opera: /OPR\/|Opera/,
      ucbrowser: /UCBrowser/,
      samsung: /SamsungBr/,
      firefox: /Firefox|FxiOS/,
      ie: /MSIE|Trident/,
      chrome: /Chrome|CriOS/,
      safari: /Safari/,
    },
    "unknown",
  );

export const device = (userAgent?: string) =>
  first(userAgent, { tablet: /iPad|Tablet|Android(?!.*Mobi)/, mobile: /Mobi|iPhone|BlackBerry/ }, "desktop");

export const os = (userAgent?: string) =>
  first(
    userAgent,
    {
      "windows phone": /Windows Phone/,
      ios: /iPhone|iP[ao]d/,
      android: /Android/,
      blackberry: /BlackBerry|BB10/,
      windows: /Windows/,
      "mac os": /Mac OS/,
      linux: /Linux/,
    },
    "unknown",
  );
