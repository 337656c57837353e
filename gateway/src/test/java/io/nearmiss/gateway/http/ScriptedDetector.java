package io.nearmiss.gateway.http;

import akka.event.EventStream;
import akka.remote.PhiAccrualFailureDetector;
import com.typesafe.config.Config;
import java.io.File;

/**
 * A failure detector without a clock, so that a slow member is never taken for a lost one. It gives
 * a member up when the test writes a file named after that member's port, and uses the file up.
 */
public final class ScriptedDetector extends PhiAccrualFailureDetector {
  private final String verdicts;
  private boolean lost;

  public ScriptedDetector(Config config, EventStream events) {
    super(config, events);
    verdicts = config.getString("verdicts");
  }

  @Override
  public synchronized boolean isAvailable() {
    // Akka tells only this kind of detector whom it watches.
    String port = address().substring(address().lastIndexOf(':') + 1);
    lost = lost || new File(verdicts, port).delete();
    return !lost;
  }
}
