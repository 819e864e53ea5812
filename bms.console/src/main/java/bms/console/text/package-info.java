/** Tables, paragraphs, colour and progress, as all commands write them. */
@NullMarked
package bms.console.text;

import org.jspecify.annotations.NullMarked;
