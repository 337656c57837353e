package io.nearmiss.gateway.cli.terminal;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A line on standard error that is redrawn until it is closed, if that is a terminal. */
public final class Progress implements AutoCloseable {
  static final String ERASE_LINE = "\r\033[K";
  private static final int REDRAW_MILLIS = 500;

  private final Terminal terminal;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().name("nearmiss-progress").daemon().factory());
  private volatile Supplier<String> text;
  private boolean drawn;

  private Progress(Terminal terminal, Supplier<String> text) {
    this.terminal = terminal;
    this.text = text;
  }

  /** Starts the line, unless results are being printed where it would stand. */
  public static Progress start(Terminal terminal, boolean resultsOnScreen, Supplier<String> text) {
    var progress = new Progress(terminal, text);
    if (terminal.errIsScreen() && !resultsOnScreen) {
      var _ =
          progress.timer.scheduleWithFixedDelay(
              progress::redraw, REDRAW_MILLIS, REDRAW_MILLIS, TimeUnit.MILLISECONDS);
    }
    return progress;
  }

  public void show(Supplier<String> newText) {
    text = newText;
  }

  @Override
  public void close() {
    erase();
  }

  /** Ends the line early, to make way for other text. */
  public synchronized void erase() {
    timer.shutdown();
    if (drawn) {
      terminal.err().append(ERASE_LINE).flush();
      drawn = false;
    }
  }

  private synchronized void redraw() {
    if (!timer.isShutdown()) {
      terminal.err().append(ERASE_LINE + text.get()).flush();
      drawn = true;
    }
  }
}
