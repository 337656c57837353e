package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A command that runs on a thread of its own while a test acts on it and reads its output. */
public final class Background {
  private static final Duration DEADLINE = Duration.ofSeconds(90);

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final StringWriter err = new StringWriter();
  private final FutureTask<Integer> task;

  public Background(Object... arguments) {
    var terminal = new Terminal(out, new PrintWriter(err, true), false, false);
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    task = new FutureTask<>(() -> Main.run(terminal, words));
    Thread.ofPlatform().daemon().start(task);
  }

  public int status() throws Exception {
    try {
      return task.get(DEADLINE.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new AssertionError("still running, after it said:\n" + err(), e);
    }
  }

  public List<String> lines() {
    return out.toString(UTF_8).lines().toList();
  }

  public String err() {
    return err.toString();
  }

  public void awaitLines(int count) {
    await().atMost(DEADLINE).until(() -> lines().size() >= count || task.isDone());
  }

  public void awaitErr(String text) {
    await().atMost(DEADLINE).until(() -> err().contains(text) || task.isDone());
  }
}
