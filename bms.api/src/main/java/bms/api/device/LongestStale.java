package bms.api.device;

/**
 * The longest stale limit that a device allows. A driver's check reports it through {@link
 * bms.api.config.Review#states} if {@link Device#longestStaleSeconds} is not the default.
 */
public record LongestStale(double seconds) {}
