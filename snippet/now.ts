// biome-ignore lint/complexity/useDateNow: Datejs and its like replace that with a function that returns a Date
export const now = () => +new Date();
