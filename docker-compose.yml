# Postgres, Redis and workers on one machine. docs/setup.md tells how to use them.
#
#   docker compose up --detach --scale worker=2
#
# The default passwords suit a machine that only you use. Set POSTGRES_PASSWORD and
# REDIS_PASSWORD, in letters and digits, before the first start.
services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: lpscreen
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-lpscreen}
      POSTGRES_DB: lpscreen
    shm_size: 256m
    ports:
      - "127.0.0.1:${POSTGRES_PORT:-5432}:5432"
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which stays closed while the first start sets the database up.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "lpscreen"]
      interval: 5s
      timeout: 3s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # Eviction would drop queued tasks without a word.
    command: ["redis-server", "--appendonly", "yes", "--maxmemory-policy", "noeviction", "--requirepass", "${REDIS_PASSWORD:-lpscreen}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:-lpscreen}
    ports:
      - "127.0.0.1:${REDIS_PORT:-6379}:6379"
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 3s
      retries: 12

  worker:
    build: .
    restart: unless-stopped
    environment:
      DATABASE_URL: postgres://lpscreen:${POSTGRES_PASSWORD:-lpscreen}@postgres:5432/lpscreen?sslmode=disable
      REDIS_URL: redis://:${REDIS_PASSWORD:-lpscreen}@redis:6379/0
      LPSCREEN_LISTEN: ":9090"
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
    # Time to save finished results and hand the rest back.
    stop_grace_period: 30s
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:9090/healthz"]
      interval: 10s
      timeout: 3s
      retries: 3
      start_period: 20s

volumes:
  postgres:
  redis:
