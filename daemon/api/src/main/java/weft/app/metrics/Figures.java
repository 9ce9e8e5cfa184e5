package weft.app.metrics;

import java.util.Map;

/**
 * The running totals and present levels of the router, the kernel layer and the daemon, by name.
 */
public record Figures(Map<String, Long> counters, Map<String, Long> gauges) {}
