# Waxwing with PostgreSQL. See docs/deploying.md.
services:
  waxwing:
    build: .
    restart: unless-stopped
    # Longer than the ten seconds for which the server finishes its requests.
    stop_grace_period: 20s
    ports:
      - "127.0.0.1:4700:4700"
    environment:
      WAXWING_DB: postgres://waxwing@database/waxwing
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      # These are passed on if .env has them.
      WAXWING_ADMIN_KEY:
      WAXWING_READ_KEY:
      WAXWING_API_KEY:
      WAXWING_TRUST_PROXY:
      WAXWING_RATE_LIMIT:
      WAXWING_EVENT_LIMIT:
      WAXWING_ALLOW_ORIGIN:
    volumes:
      - project:/project
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: waxwing
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "waxwing"]
      interval: 5s
    volumes:
      - database:/var/lib/postgresql/data

volumes:
  project:
  database:
