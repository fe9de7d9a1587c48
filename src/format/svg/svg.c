#include "beamplan/format/svg/svg.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <string.h>

enum { TICK = 4, TITLE_FONT = 17 };

#define PEN_TOLERANCE 0.15
#define PEN_OVERHANG 8 /* a line this far outside the box cannot show in it */

static unsigned sides_outside(PixelBox box, Pixel point)
{
    return (unsigned)(point.x < box.left - PEN_OVERHANG) |
           (unsigned)(point.x > box.right + PEN_OVERHANG) << 1 |
           (unsigned)(point.y < box.top - PEN_OVERHANG) << 2 |
           (unsigned)(point.y > box.bottom + PEN_OVERHANG) << 3;
}

static void write_point(SvgPen *pen, char verb, Pixel point)
{
    text_format(pen->out, "%c%.1f,%.1f", verb, point.x, point.y);
    pen->written = point;
    pen->skipped_area = 0;
}

static bool held_point_shows(SvgPen *pen, Pixel next)
{
    if (sides_outside(pen->box, pen->written) & sides_outside(pen->box, pen->held) &
        sides_outside(pen->box, next)) {
        return false;
    }
    const Pixel before = {pen->held.x - pen->written.x, pen->held.y - pen->written.y};
    const Pixel chord = {next.x - pen->written.x, next.y - pen->written.y};
    const double length = hypot(chord.x, chord.y);
    pen->skipped_area += fabs(before.x * chord.y - before.y * chord.x);
    const bool turns_back = hypot(before.x, before.y) > length + PEN_TOLERANCE;
    return turns_back || pen->skipped_area > PEN_TOLERANCE * length;
}

void svg_pen_to(SvgPen *pen, Pixel point)
{
    if (pen->points == 0) {
        write_point(pen, 'M', point);
    } else if (pen->points > 1 && held_point_shows(pen, point)) {
        write_point(pen, ' ', pen->held);
    }
    pen->held = point;
    pen->points++;
}

void svg_pen_lift(SvgPen *pen, bool close)
{
    if (pen->points > 0) {
        write_point(pen, ' ', pen->held);
        text_add(pen->out, close ? "Z" : "");
    }
    pen->points = 0;
}

void svg_escape(Text *out, const char *string)
{
    while (*string) {
        uint32_t code = 0;
        const int length = utf8_decode(string, &code);
        if (length == 0 || utf8_is_control(code) || code == 0xFFFE || code == 0xFFFF) {
            text_add(out, "\uFFFD"); /* XML cannot hold most of these, even as references */
        } else if (strchr("<>&", *string)) {
            text_add(out, code == '<' ? "&lt;" : code == '>' ? "&gt;" : "&amp;");
        } else {
            text_add_bytes(out, string, (size_t)length);
        }
        string += int_max(length, 1);
    }
}

void svg_text(Text *out, Pixel at, const char *attributes, const char *string)
{
    text_format(out, "<text x=\"%.1f\" y=\"%.1f\"%s%s>", at.x, at.y, *attributes ? " " : "",
                attributes);
    svg_escape(out, string);
    text_add(out, "</text>\n");
}

double svg_text_width(const char *string)
{
    double width = 0;
    for (const unsigned char *at = (const unsigned char *)string; *at; at++) {
        if (*at < 0x80) {
            width += strchr(" .,:;'-/()fijlrtI", *at) ? 0.38 : strchr("mwMW%", *at) ? 0.95 : 0.65;
        } else if (*at >= 0xC0) {
            width += *at >= 0xE3 ? 1 : 0.68; /* from U+3000, most characters are square */
        }
    }
    return width;
}

void svg_box(Text *out, PixelBox box, const char *attributes)
{
    text_format(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"%s%s/>\n", box.left,
                box.top, box.right - box.left, box.bottom - box.top, *attributes ? " " : "",
                attributes);
}

void svg_begin(Text *out, double height, PixelBox frame, const char *title, const char *id)
{
    text_add(out, id ? "" : "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text_format(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" "
                "xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"%d\" height=\"%.0f\" "
                "viewBox=\"0 0 %d %.0f\" font-family=\"Helvetica, Arial, sans-serif\" "
                "font-size=\"%d\" fill=\"" SVG_INK "\" stroke-linejoin=\"round\">\n<title>",
                SVG_WIDTH, height, SVG_WIDTH, height, SVG_FONT);
    svg_escape(out, title);
    text_format(out, "</title>\n<clipPath id=\"%sframe\">", id ? id : "");
    svg_box(out, frame, "");
    text_add(out, "</clipPath>\n");
    svg_box(out, (PixelBox){0, 0, SVG_WIDTH, round(height)}, "fill=\"#fff\"");
    const double room = SVG_WIDTH - SVG_MARGIN - frame.left;
    text_format(out, "<g font-size=\"%.1f\" font-weight=\"bold\">",
                fmin(TITLE_FONT, room / (1.1 * svg_text_width(title) + 1)));
    svg_text(out, (Pixel){frame.left, SVG_MARGIN + 10}, "", title);
    text_add(out, "</g>\n");
}

void svg_clip(Text *out, const char *id)
{
    text_format(out, "<g clip-path=\"url(#%sframe)\">\n", id ? id : "");
}

void svg_subtitle(Text *out, PixelBox frame, const char *subtitle)
{
    const double room = SVG_WIDTH - SVG_MARGIN - frame.left;
    char attributes[64];
    snprintf(attributes, sizeof attributes, "font-size=\"%.1f\" fill=\"" SVG_FAINT_INK "\"",
             fmin(SVG_FONT, room / (svg_text_width(subtitle ? subtitle : "") + 1)));
    svg_text(out, (Pixel){frame.left, SVG_MARGIN + 31}, attributes, subtitle ? subtitle : "");
}

/* The groups are Okabe and Ito's seven, which colour-blind readers tell apart, then five of Paul
 * Tol's. The scale is viridis, which grows steadily lighter. */
const char *svg_colour(Tint tint)
{
    // clang-format off
    static const char *const colours[TINT_COUNT] = {
        [TINT_NONE] = "#ffffff", [TINT_QUIET] = "#777777", [TINT_ALARM] = "#d7191c",
        [TINT_GROUP] = "#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7",
                       "#999933", "#882255", "#44aa99", "#332288", "#ddcc77",
        [TINT_HEAT] = "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725",
    };
    // clang-format on
    return colours[tint];
}

void svg_end(Text *out)
{
    text_add(out, "</svg>\n");
}

void svg_x_tick(Text *out, PixelBox frame, double x, const char *label)
{
    text_format(out, "<path d=\"M%.1f,%.1fv%d\" stroke=\"" SVG_FAINT_INK "\"/>", x, frame.bottom,
                TICK);
    svg_text(out, (Pixel){x, frame.bottom + 18}, "text-anchor=\"middle\"", label);
}

void svg_y_tick(Text *out, PixelBox frame, double y, const char *label)
{
    text_format(out, "<path d=\"M%.1f,%.1fh%d\" stroke=\"" SVG_FAINT_INK "\"/>", frame.left, y,
                -TICK);
    svg_text(out, (Pixel){frame.left - 2 * TICK, y + 4}, "text-anchor=\"end\"", label);
}

void svg_axis_titles(Text *out, PixelBox frame, const char *x_title, const char *y_title)
{
    text_add(out, "<g font-size=\"13\" text-anchor=\"middle\">\n");
    svg_text(out, (Pixel){(frame.left + frame.right) / 2, frame.bottom + 40}, "", x_title);
    svg_text(out, (Pixel){-(frame.top + frame.bottom) / 2, SVG_MARGIN + 4},
             "transform=\"rotate(-90)\"", y_title);
    text_add(out, "</g>\n");
}
