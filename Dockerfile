FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --include=dev
COPY . .
# The SDK for S3 is optional in the package, and nobody can add it to a running image.
RUN node build.mjs \
  && npm install --save-prod --include=dev --ignore-scripts "@aws-sdk/client-s3@$(node -p "require('@aws-sdk/client-s3/package.json').version")" \
  && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
# Each project's script is compiled from snippet/ and src/core/ while the server runs.
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/snippet snippet
COPY --from=build /app/src/core src/core
RUN install -d -o node -g node /project
USER node
ENV NODE_ENV=production WAXWING_HOST=0.0.0.0 WAXWING_PORT=4700
VOLUME /project
EXPOSE 4700
# It does not ask the database: a server without one still serves the script, and a restart would not help.
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${Number(process.env.WAXWING_PORT) || 4700}/livez`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve", "/project"]
