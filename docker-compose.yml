# Postgres, Apache Kafka and the three services. Set POSTGRES_PASSWORD first: see docs/operations.md.
x-service: &service
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://shiftloop:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}@postgres:5432/shiftloop
    KAFKA_BROKERS: kafka:19092
  depends_on:
    postgres: { condition: service_healthy }
    kafka: { condition: service_healthy }

services:
  ingest:
    <<: *service
    command: [serve, --role, ingest]

  controller:
    <<: *service
    command: [serve, --role, controller]

  api:
    <<: *service
    command: [serve, --role, api]
    ports: ['127.0.0.1:3000:3000']

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: shiftloop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, shiftloop]
      interval: 2s
      retries: 30

  kafka:
    image: apache/kafka:4.1.1
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: INTERNAL://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    volumes: ['kafka:/var/lib/kafka/data']
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, 'kafka:19092', --list]
      interval: 10s
      timeout: 20s
      retries: 12

volumes:
  postgres:
  kafka:
