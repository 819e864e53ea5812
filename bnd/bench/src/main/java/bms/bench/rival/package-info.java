/** The program that the gateway is compared with. */
@NullMarked
package bms.bench.rival;

import org.jspecify.annotations.NullMarked;
