/** The packs and devices as metrics for Prometheus. */
@NullMarked
package bms.web.metrics;

import org.jspecify.annotations.NullMarked;
