#include "beamplan/format/html.h"

#include "beamplan/format/svg/svg.h"
#include "beamplan/format/table_view.h"

#include <string.h>

static const char style[] =
    "body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: " SVG_INK "; background: #fff;\n"
    "  max-width: 960px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.9em; margin: 0 }\n"
    "h2 { font-size: 1.25em; margin: 1.8em 0 .6em; border-bottom: 1px solid #b8bfc9;\n"
    "  break-after: avoid }\n"
    "p, ul { margin: .5em 0 }\n"
    ".faint, dt { color: " SVG_FAINT_INK " }\n"
    ".verdict { border-left: 5px solid #009e73; padding: .4em .8em; margin: 1em 0 }\n"
    ".alarm { border-color: #d7191c; color: #a30f12; font-weight: bold }\n"
    ".figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(10.5em, 1fr));\n"
    "  gap: .8em 1em; margin: 0; break-inside: avoid }\n"
    "dt { font-size: .85em }\n"
    "dd { font-size: 1.35em; margin: 0 }\n"
    "figure { margin: 0 0 1em; break-inside: avoid }\n"
    "svg { display: block; width: 100%; height: auto }\n"
    ".scroll { overflow-x: auto; margin: .8em 0 }\n"
    "table { border-collapse: collapse; width: 100%; font-size: .87em;\n"
    "  font-variant-numeric: tabular-nums; overflow-wrap: normal }\n"
    "th, td { padding: .2em .5em; text-align: left; vertical-align: top;\n"
    "  border-bottom: 1px solid #e1e5ea; unicode-bidi: isolate }\n"
    "th { border-color: #7c8593; vertical-align: bottom }\n"
    "tr { break-inside: avoid }\n"
    ".number { text-align: right }\n"
    "td.number { white-space: nowrap }\n"
    "td.long { overflow-wrap: anywhere; min-width: 9em }\n"
    ".sides { table-layout: fixed }\n"
    "@page { margin: 15mm }\n"
    "@media print {\n"
    "  body { font-size: 9.5pt; margin: 0; padding: 0; max-width: none }\n"
    "  svg { max-height: 225mm }\n"
    "  .map svg { max-height: 120mm }\n"
    "  .scroll { overflow: visible }\n"
    "}\n";

/* A cell with a longer word than this may break anywhere, so that its table fits the page. */
enum { LONGEST_WORD = 26 };

void html_open(Text *out, const char *tag)
{
    text_format(out, "<%s>", tag);
}

static void add_closing(Text *out, const char *tag)
{
    text_format(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void html_close(Text *out, const char *tag)
{
    add_closing(out, tag);
    text_add(out, "\n");
}

static void add_element(Text *out, const char *tag, const Text *text)
{
    html_open(out, tag);
    svg_escape(out, text_string(text));
    add_closing(out, tag);
    out->failed |= text->failed;
}

void html_format(Text *out, const char *tag, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    add_element(out, tag, &text);
    text_add(out, "\n");
    text_free(&text);
}

void html_element(Text *out, const char *tag, const char *text)
{
    html_format(out, tag, "%s", text);
}

void html_lines(Text *out, const char *tag, const char *text)
{
    for (; *text; text += *text == '\n') {
        const size_t length = strcspn(text, "\n");
        html_format(out, tag, "%.*s", (int)length, text);
        text += length;
    }
}

void html_begin(Text *out, const char *title)
{
    text_add(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
                  "<meta http-equiv=\"Content-Security-Policy\" "
                  "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n");
    html_element(out, "title", title);
    text_format(out, "<style>\n%s</style>\n</head>\n<body>\n", style);
}

void html_end(Text *out)
{
    text_add(out, "</body>\n</html>\n");
}

static bool has_long_word(const char *text)
{
    for (; *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");
        if (length > LONGEST_WORD) {
            return true;
        }
        text += length;
    }
    return false;
}

/* Row -1 is the heading. */
static void add_row(Text *out, const TableView *view, int row)
{
    Text cell = {0};
    html_open(out, "tr");
    for (int column = 0; column < view->count; column++) {
        const bool number = !view->columns[column].left;
        text_clear(&cell);
        table_view_cell(view, row, column, &cell);
        const char *heading = number ? "th class=\"number\"" : "th";
        const char *words = has_long_word(text_string(&cell)) ? "td class=\"long\"" : "td";
        const char *datum = number ? "td class=\"number\"" : words;
        add_element(out, row < 0 ? heading : datum, &cell);
    }
    html_close(out, "tr");
    text_free(&cell);
}

void html_table(Text *out, const char *tag, const Table *table)
{
    TableView view;
    if (table->failed || !table_view_open(&view, table)) {
        out->failed = true;
        return;
    }
    text_format(out, "<div class=\"scroll\"><%s><thead>", tag);
    add_row(out, &view, -1);
    text_add(out, "</thead><tbody>\n");
    for (int row = 0; row < table_rows(table); row++) {
        add_row(out, &view, row);
    }
    text_add(out, "</tbody></table></div>\n");
    table_view_close(&view);
}
