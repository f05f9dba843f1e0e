# Set these in your shell or in a file named .env, then run `docker compose up`:
#   NEO4J_PASSWORD     required: 8 characters or more, with no "/"; fixed at the first start
#   PROXI_READ_TOKEN   required
#   PROXI_WRITE_TOKEN  optional
#   PROXI_DATA         optional: the folder of tables to serve, such as ./my-data
services:
  neo4j:
    image: neo4j:5.26-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?choose a password of 8 characters or more}
      NEO4J_server_memory_heap_max__size: ${PROXI_NEO4J_HEAP:-2g}
      NEO4J_server_memory_pagecache_size: ${PROXI_NEO4J_PAGECACHE:-1g}
      NEO4J_db_tx__log_rotation_retention__policy: keep_none
      NEO4J_dbms_usage__report_enabled: 'false'
    volumes:
      - neo4j-data:/data
    healthcheck:
      test: ['CMD', 'bash', '-c', 'exec 3<>/dev/tcp/127.0.0.1/7687']
      interval: 5s
      timeout: 5s
      start_period: 5m
    stop_grace_period: 1m
    restart: unless-stopped

  # Its health check is in the Dockerfile.
  proxi:
    build: .
    init: true
    command: serve ${PROXI_DATA:+/data} --host 0.0.0.0
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?choose a password of 8 characters or more}
      PROXI_READ_TOKEN: ${PROXI_READ_TOKEN:?choose the token that clients must send}
      PROXI_WRITE_TOKEN:
    ports:
      - 127.0.0.1:4000:4000
    volumes:
      - ${PROXI_DATA:-no-data}:/data:ro
    depends_on:
      neo4j:
        condition: service_healthy
    stop_grace_period: 70s
    restart: unless-stopped

volumes:
  neo4j-data:
  # This volume stays empty. It stands in for the folder when PROXI_DATA is not set.
  no-data:
