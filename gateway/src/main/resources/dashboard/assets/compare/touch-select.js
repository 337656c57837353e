const SMALLEST_BOX_PIXELS = 12;

/** Lets a finger drag a box on a plot, which uPlot by itself takes only from a mouse. */
export function selectByTouch(plot) {
  let start = null;
  const pointOf = ({ clientX, clientY }) => {
    const { left, top, width, height } = plot.over.getBoundingClientRect();
    const within = (value, most) => Math.min(most, Math.max(0, value));
    return [within(clientX - left, width), within(clientY - top, height)];
  };
  const boxTo = (event) => {
    const [[x0, y0], [x1, y1]] = [start, pointOf(event)];
    return {
      left: Math.min(x0, x1),
      top: Math.min(y0, y1),
      width: Math.abs(x1 - x0),
      height: Math.abs(y1 - y0),
    };
  };
  plot.over.onpointerdown = (event) => {
    start = event.pointerType === 'touch' ? pointOf(event) : null;
  };
  plot.over.onpointermove = (event) => {
    if (start) plot.setSelect(boxTo(event), false);
  };
  plot.over.onpointerup = (event) => {
    if (!start) return;
    const box = boxTo(event);
    start = null;
    plot.setSelect(
      Math.min(box.width, box.height) < SMALLEST_BOX_PIXELS ? { width: 0, height: 0 } : box,
    );
  };
}
