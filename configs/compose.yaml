# UNTESTED: this file and the Dockerfile have not been run with a Docker engine.
#
# To start Fairmile and get a sign-in link:
#
#   export POSTGRES_PASSWORD=...    # keep this password, because the database is created with it
#   docker compose -f configs/compose.yaml up --build --detach
#   docker compose -f configs/compose.yaml exec server fairmile token link NAME --role admin
#
# Add workers with --scale worker=N.
name: fairmile

x-fairmile: &fairmile
  build: ..
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgres://fairmile@postgres/fairmile?sslmode=disable
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    FAIRMILE_LOG_FORMAT: json
  depends_on:
    postgres:
      condition: service_healthy

services:
  server:
    <<: *fairmile
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *fairmile
    command: [worker]

  postgres:
    # This matches the major version of the Dockerfile's pg_dump, which can't back up a later server.
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, shared_buffers=256MB, -c, work_mem=16MB, -c, random_page_cost=1.1]
    shm_size: 256mb
    environment:
      POSTGRES_USER: fairmile
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fairmile]
      interval: 2s
      retries: 30
    volumes:
      - postgres:/var/lib/postgresql/data

volumes:
  postgres:
