# From the project's root: docker build --file deploy/Dockerfile --tag clique-interdiction:local .
ARG NODE_IMAGE=node:20-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY scripts scripts
COPY app app
COPY coordinator coordinator
COPY separator-node separator-node
COPY heuristic-node heuristic-node
COPY branch-node branch-node
COPY runtime runtime
COPY io io
COPY proto proto
COPY core core
COPY tsconfig.json ./
RUN node scripts/build.js && npm prune --omit=dev --ignore-scripts

FROM ${NODE_IMAGE}
ENV NODE_ENV=production
COPY --from=build /app/package.json /app/package.json
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY examples /app/examples
RUN install -d -o 1000 -g 1000 /data
WORKDIR /data
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["node", "/app/dist/interdict.cjs"]
CMD ["--help"]
