package io.nearmiss.node.message;

/**
 * A message that may go to another node, as Jackson CBOR. Akka drops one that exceeds the frame
 * size, 256 KiB, so senders cut whatever could be larger.
 */
public interface ClusterMessage {}
