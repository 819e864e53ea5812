/** Fits a profile to logs, and runs a gauge on a log. */
@NullMarked
package bms.console.gauge;

import org.jspecify.annotations.NullMarked;
