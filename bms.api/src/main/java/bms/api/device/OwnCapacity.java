package bms.api.device;

/**
 * Marks a battery that reports its own capacity, so that a gauge needs no {@code capacityAh}. A
 * driver's check reports it through {@link bms.api.config.Review#states}, and the device offers it
 * through {@link Device#capability}. The battery's cycle count is then kept too, unless the gauge
 * has its own.
 */
public record OwnCapacity() {}
