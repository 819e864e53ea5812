/** The servlet and its routes: the JSON API, the event stream and the files of the page. */
@NullMarked
package bms.web.routes;

import org.jspecify.annotations.NullMarked;
