package io.nearmiss.gateway.run;

/** An input stopped through no fault of its content. Sending it again resumes it. */
public final class Interruption extends Refusal {
  public Interruption(int status, String message) {
    super(status, message);
  }

  public static Interruption byShutdown() {
    return new Interruption(503, "the server is stopping; try again once it is back");
  }
}
