package io.nearmiss.gateway.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.time.Instant;

/**
 * Logs to standard error. It is set up in code because reading XML would slow every command's
 * start; {@code -Dlogback.configurationFile} replaces it.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  @Override
  public ExecutionStatus configure(LoggerContext context) {
    if (System.getProperty("logback.configurationFile") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    var appender = new StandardError();
    appender.setContext(context);
    appender.start();
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.addAppender(appender);
    root.setLevel(Level.WARN);
    Level own = Level.toLevel(System.getenv("NEARMISS_LOG_LEVEL"), Level.INFO);
    context.getLogger("io.nearmiss").setLevel(own);
    if (own.isGreaterOrEqual(Level.INFO)) {
      // These warn whenever a node leaves, which the cluster reports in its own words.
      context.getLogger("akka.stream.Materializer").setLevel(Level.ERROR);
      context.getLogger("akka.cluster").setLevel(Level.ERROR);
      context.getLogger("akka.remote").setLevel(Level.ERROR);
      // A port that is taken is reported by the command, without a stack trace.
      context.getLogger("akka.io.TcpListener").setLevel(Level.OFF);
    }
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  private static final class StandardError extends AppenderBase<ILoggingEvent> {
    @Override
    protected void append(ILoggingEvent event) {
      String logger = event.getLoggerName();
      System.err.printf(
          "%s %-5s %s: %s%n",
          Instant.ofEpochMilli(event.getTimeStamp()),
          event.getLevel(),
          logger.substring(logger.lastIndexOf('.') + 1),
          // Messages quote names from users, which must not forge lines.
          String.valueOf(event.getFormattedMessage()).replaceAll("\\p{Cc}", " "));
      if (event.getThrowableProxy() != null) {
        System.err.print(ThrowableProxyUtil.asString(event.getThrowableProxy()));
      }
    }
  }
}
