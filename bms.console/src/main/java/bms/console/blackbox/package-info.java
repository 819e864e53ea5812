/** Reads the two files of a black box, and replays them without simulated chips. */
@NullMarked
package bms.console.blackbox;

import org.jspecify.annotations.NullMarked;
