/* One page of HTML that needs no other file and runs no script, for a screen or for paper.
 *
 * Every `text` is escaped, so it may be the user's. A `tag` is ours, and may have attributes. */
#ifndef BEAMPLAN_FORMAT_HTML_H
#define BEAMPLAN_FORMAT_HTML_H

#include "beamplan/base/table.h"
#include "beamplan/base/text.h"

/* The classes that the page's style knows are listed in html.c. */
void html_begin(Text *out, const char *title);
void html_end(Text *out);

void html_open(Text *out, const char *tag);
void html_close(Text *out, const char *tag);
void html_element(Text *out, const char *tag, const char *text);
void html_format(Text *out, const char *tag, const char *format, ...) PRINTF_LIKE(3);

/* An element for each line. */
void html_lines(Text *out, const char *tag, const char *text);

/* As people read it; see table_view.h. */
void html_table(Text *out, const char *tag, const Table *table);

#endif
