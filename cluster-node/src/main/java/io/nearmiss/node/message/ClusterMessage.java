package io.nearmiss.node.message;

/**
 * A message that may go to another node, as Jackson CBOR. Akka drops one that exceeds the frame
 * size, so senders cut whatever could be larger.
 */
public interface ClusterMessage {
  /** Leaves room for envelopes in the frame of 1 MiB that cluster.conf sets. */
  int MAX_PAYLOAD_BYTES = 1_000_000;
}
