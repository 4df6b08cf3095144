/** The bird, in a box of 24 by 24. */
export const LOGO_PATH = "M2 4l9 4 4-3 7 4-5 2-3 7-9 3 4-7z";
