package weft.core.spectrum;

import java.time.Duration;

/**
 * A reading with its origin. It replaces the same source's last reading of that kind.
 *
 * @param validFor after this long it is stale and counts as unknown; zero withdraws it
 */
public record RadioReport(
    String interfaceName, String source, Duration validFor, Reading reading) {}
