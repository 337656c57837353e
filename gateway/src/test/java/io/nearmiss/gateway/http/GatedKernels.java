package io.nearmiss.gateway.http;

import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.ExecutorServiceConfigurator;
import akka.dispatch.ExecutorServiceFactory;
import com.typesafe.config.Config;
import java.io.File;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A kernel thread that a test steps, so that no machine is fast enough to run ahead of the test. It
 * does a few tasks for each file {@link #STEP} that it takes, and all once {@link #OPEN} exists.
 */
public final class GatedKernels extends ExecutorServiceConfigurator {
  static final String STEP = "step";
  static final String OPEN = "open";
  private static final int TASKS_A_STEP = 4;

  private final String gate;
  private int tasksLeft;

  public GatedKernels(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
    gate = config.getString("gate");
  }

  @Override
  public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
    return () ->
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads) {
          @Override
          protected void beforeExecute(Thread thread, Runnable task) {
            awaitTurn();
          }
        };
  }

  private void awaitTurn() {
    while (tasksLeft <= 0 && !new File(gate, OPEN).exists()) {
      if (new File(gate, STEP).delete()) {
        tasksLeft = TASKS_A_STEP;
      } else {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
      }
    }
    tasksLeft--;
  }
}
