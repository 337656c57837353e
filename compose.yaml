# A cluster of three: a gateway that also searches, and two workers. It has not been run: no Docker
# engine was at hand. Start it with
#   export NEARMISS_TOKEN=$(openssl rand -hex 16)
#   docker compose up --build --detach
# The cluster port has no TLS here. It is not published, but this host and any container on this
# file's network can reach it; docs/cluster.md shows mutual TLS.
x-member: &member
  build: .
  restart: unless-stopped

x-node: &node
  <<: *member
  # The gateway's name resolves only once its container runs.
  depends_on: [gateway]

services:
  gateway:
    <<: *member
    command: >-
      serve --host 0.0.0.0 --data /data
      --cluster-host gateway --cluster-port 8471 --cluster-insecure
    environment:
      NEARMISS_TOKEN: ${NEARMISS_TOKEN:?set NEARMISS_TOKEN to a long secret}
    ports: ["127.0.0.1:8470:8470"]
    stop_grace_period: 1m
    volumes: ["gateway:/data"]
  node1:
    <<: *node
    command: node --join gateway:8471 --data /data --cluster-host node1 --cluster-insecure
    volumes: ["node1:/data"]
  node2:
    <<: *node
    command: node --join gateway:8471 --data /data --cluster-host node2 --cluster-insecure
    volumes: ["node2:/data"]

volumes:
  gateway:
  node1:
  node2:
