package weft.core.time;

import java.util.ArrayList;
import java.util.List;

/** A binary heap in which each timer knows its place, since most are moved before they fire. */
final class TimerHeap {
  private final List<Timer> heap = new ArrayList<>();

  boolean isEmpty() {
    return heap.isEmpty();
  }

  Timer first() {
    return heap.get(0);
  }

  void add(Timer timer) {
    heap.add(timer);
    settle(timer, heap.size() - 1);
  }

  void remove(Timer timer) {
    Timer last = heap.remove(heap.size() - 1);
    if (timer.place < heap.size()) {
      settle(last, timer.place);
    }
  }

  /** Moves a hole up or down until the timer fits it. */
  private void settle(Timer timer, int hole) {
    int at = hole;
    while (at > 0 && timer.firesBefore(heap.get((at - 1) / 2))) {
      put(heap.get((at - 1) / 2), at);
      at = (at - 1) / 2;
    }
    for (int child = 2 * at + 1; child < heap.size(); child = 2 * at + 1) {
      if (child + 1 < heap.size() && heap.get(child + 1).firesBefore(heap.get(child))) {
        child++;
      }
      if (!heap.get(child).firesBefore(timer)) {
        break;
      }
      put(heap.get(child), at);
      at = child;
    }
    put(timer, at);
  }

  private void put(Timer timer, int place) {
    heap.set(place, timer);
    timer.place = place;
  }
}
