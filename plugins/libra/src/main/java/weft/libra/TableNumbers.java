package weft.libra;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers policy tables from 1, so that each keeps its number while others come and go. */
final class TableNumbers {
  private Map<String, Integer> numbers = Map.of();

  /** The numbers of the tables that are wanted now, in their order. */
  Map<Slot, Integer> assign(List<Slot> slots) {
    // A number is not handed on in the step that frees it: its old rule may still be there.
    BitSet taken = new BitSet();
    numbers.values().forEach(taken::set);
    Map<String, Integer> kept = new HashMap<>();
    Map<Slot, Integer> assigned = new LinkedHashMap<>();
    for (Slot slot : slots) {
      int number = numbers.getOrDefault(slot.name(), taken.nextClearBit(1));
      taken.set(number);
      kept.put(slot.name(), number);
      assigned.put(slot, number);
    }
    numbers = kept;
    return assigned;
  }
}
