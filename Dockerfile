FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

# This image has no Java, because it reaches its Neo4j through NEO4J_URI.
FROM node:22-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/cypher cypher
COPY --from=build /app/schema schema
COPY --from=build /app/dist dist
# The home is .proxi in the working directory, which only root may write. Skipped rows go there.
RUN mkdir .proxi && chown node:node .proxi
USER node
EXPOSE 4000
# The long start period leaves time to import a large folder.
HEALTHCHECK --interval=10s --timeout=5s --start-period=30m \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4000/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve", "--host", "0.0.0.0"]
