package weft.linux.sysctl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import weft.core.net.NetInterface;
import weft.linux.report.Diagnostics;

/** Sets sysctls, having stored each one's original value first, and puts those back. */
public final class Sysctls {
  private static final String INSTANCE = "instance";

  /** Stored keys become paths, so a damaged store must not name any other file. */
  private static final Pattern KEY =
      Pattern.compile("ipv[46]/((conf|neigh)/(all|default|#[0-9]+)/)?[a-z_]+");

  private final Map<String, Integer> originals = new TreeMap<>();
  private final Consumer<Map<String, String>> store;
  private final Diagnostics diagnostics;
  private final String instance = ProcSys.instance();
  private Map<String, Integer> stored;
  private Set<Integer> meshIndexes = Set.of();

  /** Takes over what an earlier run stored, if that ran in this namespace since the last boot. */
  public Sysctls(
      Map<String, String> earlier, Consumer<Map<String, String>> store, Diagnostics diagnostics) {
    this.store = store;
    this.diagnostics = diagnostics;
    if (instance.equals(earlier.get(INSTANCE))) {
      earlier.forEach(
          (key, value) -> {
            if (KEY.matcher(key).matches() && value.matches("[0-9]{1,9}")) {
              originals.put(key, Integer.parseInt(value));
            }
          });
    }
    stored = Map.copyOf(originals);
  }

  /** Writes what differs, and gives an interface that left the mesh its own values back. */
  public void ensure(Needs needs) {
    ProcSys files = new ProcSys(needs.interfaces());
    release(needs, files);
    SysctlPlan plan =
        new SysctlPlan(needs, files::read, key -> originals.getOrDefault(key, files.read(key)));
    List<String> changing = new ArrayList<>(plan.disturbed());
    for (SysctlPlan.Step step : plan.steps()) {
      if (files.read(step.key()) != step.value()) {
        changing.add(step.key());
      }
    }
    for (String key : changing) {
      int value = files.read(key);
      if (value >= 0 && files.writable(key)) {
        originals.putIfAbsent(key, value);
      }
    }
    save();
    List<String> failed = new ArrayList<>();
    for (SysctlPlan.Step step : changing.isEmpty() ? List.<SysctlPlan.Step>of() : plan.steps()) {
      if (!set(files, step.key(), step.value()) && step.essential()) {
        failed.add(files.spelled(step.key()) + "=" + step.value());
      }
    }
    if (!failed.isEmpty()) {
      diagnostics.warn(
          "kernel-sysctl",
          "cannot write "
              + String.join(" ", failed)
              + "; set them before Weft starts, or make /proc/sys writable");
    }
  }

  /** Puts every original value back. */
  public void restore(List<NetInterface> interfaces) {
    restore(new ProcSys(interfaces), new ArrayList<>(originals.keySet()));
    meshIndexes = Set.of();
    save();
  }

  private void release(Needs needs, ProcSys files) {
    Set<Integer> mesh = new HashSet<>();
    for (NetInterface device : needs.interfaces()) {
      if (needs.mesh().contains(device.name())) {
        mesh.add(device.index());
      } else if (meshIndexes.contains(device.index())) {
        List<String> keys = new ArrayList<>(originals.keySet());
        // Packets still come in through it, as through any interface of a router.
        keys.removeIf(
            key ->
                !key.contains("/#" + device.index() + "/")
                    || key.endsWith("/forwarding")
                    || key.endsWith("/accept_ra"));
        restore(files, keys);
      }
    }
    meshIndexes = mesh;
    originals.keySet().removeIf(key -> key.contains("#") && files.read(key) < 0);
  }

  private void restore(ProcSys files, List<String> keys) {
    keys.sort(Comparator.comparingInt(Sysctls::reach).reversed());
    for (String key : keys) {
      Integer value = originals.remove(key);
      if (value != null && !set(files, key, value)) {
        diagnostics.warn(
            "kernel-sysctl-restore", "cannot restore " + files.spelled(key) + "=" + value);
      }
    }
  }

  /** The forwarding switches overwrite the defaults and the interfaces; a default, the latter. */
  private static int reach(String key) {
    if (key.equals(SysctlPlan.IPV4_FORWARDING) || key.equals(SysctlPlan.IPV6_FORWARDING)) {
      return 2;
    }
    return key.contains("/default/") ? 1 : 0;
  }

  /** True also if the key is gone, as those of a deleted interface are. */
  private static boolean set(ProcSys files, String key, int value) {
    int now = files.read(key);
    return now < 0 || now == value || files.write(key, value) || files.read(key) < 0;
  }

  private void save() {
    if (!originals.equals(stored)) {
      stored = Map.copyOf(originals);
      Map<String, String> entries = new TreeMap<>();
      originals.forEach((key, value) -> entries.put(key, value.toString()));
      if (!entries.isEmpty()) {
        entries.put(INSTANCE, instance);
      }
      store.accept(entries);
    }
  }
}
