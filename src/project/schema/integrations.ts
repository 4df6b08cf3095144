/** The settings that name a site's other tools. */
export const integrationSettings = {};
