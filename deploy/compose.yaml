# docker compose --file deploy/compose.yaml up --detach --build --scale branch=8
# docker compose --file deploy/compose.yaml run --rm coordinator solve /app/examples/harbour.csv -k 3
name: interdict

x-process: &process
  image: clique-interdiction:local
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  depends_on:
    nats: { condition: service_healthy }
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/healthz').then((page) => process.exit(page.ok ? 0 : 1))"]
    timeout: 10s

x-environment: &environment
  INTERDICT_NATS: nats://nats:4222
  INTERDICT_METRICS: 0.0.0.0:9464

services:
  nats:
    image: nats:2.15-alpine
    command: [--config, /etc/interdict/nats.conf, --addr, 0.0.0.0, --http_port, "8222", --store_dir, /data]
    restart: unless-stopped
    environment:
      INTERDICT_COORDINATOR_PASSWORD: ${INTERDICT_COORDINATOR_PASSWORD:?set it in deploy/.env}
      INTERDICT_SEPARATOR_PASSWORD: ${INTERDICT_SEPARATOR_PASSWORD:?set it in deploy/.env}
      INTERDICT_HEURISTIC_PASSWORD: ${INTERDICT_HEURISTIC_PASSWORD:?set it in deploy/.env}
      INTERDICT_BRANCH_PASSWORD: ${INTERDICT_BRANCH_PASSWORD:?set it in deploy/.env}
    ports: ["127.0.0.1:4222:4222"]
    volumes: ["./nats.conf:/etc/interdict/nats.conf:ro", "jetstream:/data"]
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:8222/healthz"]
      interval: 5s

  separator:
    <<: *process
    # The other services use this image too.
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [separator]
    restart: unless-stopped
    environment:
      <<: *environment
      INTERDICT_NATS_USER: separator
      INTERDICT_NATS_PASSWORD: ${INTERDICT_SEPARATOR_PASSWORD}

  heuristic:
    <<: *process
    command: [heuristic]
    restart: unless-stopped
    environment:
      <<: *environment
      INTERDICT_NATS_USER: heuristic
      INTERDICT_NATS_PASSWORD: ${INTERDICT_HEURISTIC_PASSWORD}

  branch:
    <<: *process
    command: [branch]
    restart: unless-stopped
    environment:
      <<: *environment
      INTERDICT_NATS_USER: branch
      INTERDICT_NATS_PASSWORD: ${INTERDICT_BRANCH_PASSWORD}

  coordinator:
    <<: *process
    profiles: [on-demand]
    command: [solve, /app/examples/harbour.csv, --budget, "3"]
    # Graphs are read from this folder and results written to it, so user 1000 must have access.
    volumes: ["${INTERDICT_FOLDER:-.}:/data"]
    environment:
      <<: *environment
      INTERDICT_NATS_USER: coordinator
      INTERDICT_NATS_PASSWORD: ${INTERDICT_COORDINATOR_PASSWORD}

volumes:
  jetstream:
