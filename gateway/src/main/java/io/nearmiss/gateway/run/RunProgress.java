package io.nearmiss.gateway.run;

import io.nearmiss.gateway.api.RunView;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A run's latest view, for which any number of feeds can wait. Publishing never waits for them. */
public final class RunProgress {

  private volatile RunView view;
  private volatile boolean closed;

  RunProgress(RunView first) {
    view = first;
  }

  public RunView view() {
    return view;
  }

  /** Whether the run has been deleted, or the server is stopping. */
  public boolean isClosed() {
    return closed;
  }

  /** Returns when the view differs from this one, the run is closed, or the time is up. */
  public synchronized void await(RunView seen, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    for (long left; !closed && view.equals(seen) && (left = deadline - System.nanoTime()) > 0; ) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  synchronized void publish(RunView next) {
    view = next;
    notifyAll();
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
