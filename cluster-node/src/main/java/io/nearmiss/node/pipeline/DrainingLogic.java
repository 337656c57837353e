package io.nearmiss.node.pipeline;

import akka.stream.FlowShape;
import akka.stream.stage.AbstractInOutHandler;
import akka.stream.stage.GraphStageLogic;
import org.jspecify.annotations.Nullable;

/** A stage that may emit what it holds before it passes on its input's end or failure. */
abstract class DrainingLogic<I, O> extends GraphStageLogic {
  private @Nullable Throwable inputFailure;

  DrainingLogic(FlowShape<I, O> shape) {
    super(shape);
    setHandlers(
        shape.in(),
        shape.out(),
        new AbstractInOutHandler() {
          @Override
          public void onPush() {
            accept(grab(shape.in()));
            advance();
          }

          @Override
          public void onPull() {
            advance();
          }

          @Override
          public void onUpstreamFinish() {
            advance();
          }

          @Override
          public void onUpstreamFailure(Throwable cause) {
            inputFailure = cause;
            advance();
          }
        });
  }

  abstract void accept(I element);

  /** Pushes, pulls or ends as the state allows. Called after every event. */
  abstract void advance();

  final @Nullable Throwable inputFailure() {
    return inputFailure;
  }

  /** Fails the stage, or completes it if there is no failure. */
  final void close(@Nullable Throwable failure) {
    if (failure == null) {
      completeStage();
    } else {
      failStage(failure);
    }
  }
}
