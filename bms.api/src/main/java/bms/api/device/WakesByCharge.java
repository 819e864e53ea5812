package bms.api.device;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Marks a device whose battery stops answering on empty cells, and protects itself while a small
 * charge wakes it. Only such a battery may ever be charged without readings.
 */
@ConsumerType
public interface WakesByCharge {}
