# See "In a container" in docs/reference/deployment.md.
FROM node:24-slim AS build
WORKDIR /app
COPY . .
RUN node scripts/set-up.js
# Leaves only the server's own dependencies, in the versions of package-lock.json.
RUN rm -rf node_modules \
  && npm ci --workspace packages/server --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-slim
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/packages/server /app/packages/server
ENV PATH=/app/node_modules/.bin:$PATH NODE_ENV=production HOST=0.0.0.0 PORT=3000

# The working folder holds .env, the catalogue and the SQLite database.
RUN install -d -o 1000 -g 1000 /data
VOLUME /data
WORKDIR /data
# The image's "node" user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000

EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
# With no shell or npm in between, SIGTERM reaches the server itself.
ENTRYPOINT ["payflow-checkout"]
CMD ["serve"]
