package bms.api.device;

/**
 * How many cells in series a device is configured for. A driver's check reports it through {@link
 * bms.api.config.Review#states}, so that {@code check} can compare a bank's strings.
 */
public record CellCount(int cells) {}
