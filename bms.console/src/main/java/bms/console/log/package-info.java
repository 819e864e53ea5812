/** Opens the logs that commands work through, and summarises one. */
@NullMarked
package bms.console.log;

import org.jspecify.annotations.NullMarked;
