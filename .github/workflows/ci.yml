name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The runner has Docker, so the tests start a real MongoDB and RabbitMQ.
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: .ci/run

  compose:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: scripts/new-secrets
      - run: docker compose up --build --wait
      - name: Solve through the gateway
        run: |
          docker compose exec -T -e WAVEPLAN_KEY="$(sed -n 's/^WAVEPLAN_API_KEYS=.*://p' .env)" gateway \
            sh -c 'cat >/tmp/nsfnet.json && waveplan protect /tmp/nsfnet.json --server http://127.0.0.1:8080' <examples/nsfnet.json
      - if: failure()
        run: docker compose logs
