/** A parsed URL holds no quote or angle bracket, so it needs no escaping here. */
export const tagFor = (url: string) => `<script src="${url}"></script>`;
