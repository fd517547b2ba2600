# Every service, with RabbitMQ and MongoDB. Run scripts/new-secrets once, and then: docker compose up --build
name: waveplan

x-settings: &settings
  WAVEPLAN_HOST: 0.0.0.0
  WAVEPLAN_PORT: "8080"
  WAVEPLAN_MONITOR_PORT: "9090"
  WAVEPLAN_LOG_FORMAT: json
  WAVEPLAN_TOPOLOGY_URL: http://topology:8080
  WAVEPLAN_PATHS_URL: http://paths:8080
  WAVEPLAN_JOBS_URL: http://jobs:8080
  WAVEPLAN_RWA_DYNAMIC_URL: http://rwa-dynamic:8080
  WAVEPLAN_SERVICE_KEY: ${WAVEPLAN_SERVICE_KEY:?run scripts/new-secrets first}
  WAVEPLAN_METRICS_KEY: ${WAVEPLAN_METRICS_KEY:-}
  WAVEPLAN_OTLP_URL: ${WAVEPLAN_OTLP_URL:-}

x-store: &store
  WAVEPLAN_MONGO: mongodb://waveplan:${MONGO_PASSWORD:?run scripts/new-secrets first}@mongo:27017/waveplan?authSource=admin

x-bus: &bus
  WAVEPLAN_RABBITMQ: amqp://waveplan:${RABBITMQ_PASSWORD:?run scripts/new-secrets first}@rabbitmq:5672

# Services start in any order, and wait for whatever they need.
x-service: &service
  image: waveplan:0.2.0
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    # The image has no curl.
    test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/9090 && printf 'GET /healthz HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '200 OK' <&3"]
    interval: 10s
    start_period: 2m

services:
  gateway:
    <<: *service
    build: .
    pull_policy: build
    command: [/app/Waveplan.Gateway]
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:8081:8081"]
    environment:
      <<: *settings
      WAVEPLAN_API_KEYS: ${WAVEPLAN_API_KEYS:?run scripts/new-secrets first}

  topology:
    <<: *service
    command: [/app/Waveplan.Topology]
    environment:
      <<: [*settings, *store, *bus]

  paths:
    <<: *service
    command: [/app/Waveplan.Paths]
    environment:
      <<: [*settings, *store, *bus]

  jobs:
    <<: *service
    command: [/app/Waveplan.Jobs]
    environment:
      <<: [*settings, *store, *bus]

  rwa-dynamic:
    <<: *service
    command: [/app/Waveplan.RwaDynamic]
    environment:
      <<: [*settings, *store]

  solver-auto:
    <<: *service
    command: [/app/Waveplan.SolverAuto]
    environment:
      <<: [*settings, *bus]

  solver-ea:
    <<: *service
    command: [/app/Waveplan.SolverEa]
    environment:
      <<: [*settings, *bus]

  solver-aco:
    <<: *service
    command: [/app/Waveplan.SolverAco]
    environment:
      <<: [*settings, *bus]

  fastsurv:
    <<: *service
    command: [/app/Waveplan.FastSurv]
    environment:
      <<: [*settings, *bus]

  solver-eda:
    <<: *service
    command: [/app/Waveplan.SolverEda]
    environment:
      <<: [*settings, *bus]

  solver-bco:
    <<: *service
    command: [/app/Waveplan.SolverBco]
    environment:
      <<: [*settings, *bus]

  mongo:
    image: mongo:8.0
    restart: unless-stopped
    volumes: ["mongo:/data/db"]
    environment:
      MONGO_INITDB_ROOT_USERNAME: waveplan
      MONGO_INITDB_ROOT_PASSWORD: ${MONGO_PASSWORD:?run scripts/new-secrets first}

  rabbitmq:
    image: rabbitmq:4.1
    # The broker keeps its data under its host's name.
    hostname: rabbitmq
    restart: unless-stopped
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    environment:
      RABBITMQ_DEFAULT_USER: waveplan
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?run scripts/new-secrets first}

volumes:
  mongo:
  rabbitmq:
