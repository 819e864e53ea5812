/** Records what a pack's cycles are given, for its black boxes, and gives it to a cycle again. */
@NullMarked
package bms.core.runtime.recording;

import org.jspecify.annotations.NullMarked;
