#include "beamplan/format/svg/svg_map.h"

#include "beamplan/base/memory.h"
#include "beamplan/geo/serving.h"
#include "svg_earth.h"
#include "svg_heat.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LEGEND_LEFT = 752, LEGEND_ROW = 21, DETAIL_ROW = 12, SWATCH_WIDTH = 24, DOT_PITCH = 2 };

/* More would hide the colours of the ground. */
enum { MOST_NAMES_ON_HEAT = 200 };

#define LEAST_FONT 5.0
#define LINE_OF_ONE 1.1 /* font sizes, as shares of the clearance */
#define LINE_OF_TWO 0.68
#define FILL_OPACITY "0.5"
#define COVERED_STYLE                                                                              \
    "stroke=\"" SVG_INK "\" stroke-opacity=\"0.6\" stroke-width=\"1.6\" stroke-linecap=\"round\""
#define UNCOVERED_STYLE "stroke=\"#b2182b\" stroke-width=\"0.7\""

static const PixelBox room = {76, 70, LEGEND_LEFT - 20, 726};

/* Where a beam's label goes. */
typedef struct {
    int beam;
    double width_deg;
    Pixel middle;
    double clearance; /* from there to the nearest part of its outline */
} LabelSite;

typedef struct {
    const Scenario *scenario;
    const Model *model;
    const SvgMapStyle *style;
    const Job *job;
    Text *out;
    Error *error;
    SvgEarth earth;
    Layer layer;
    LabelSite *spots; /* widest first, so that a narrow beam shows on top of a wide one */
    bool named;       /* most beams have room for their names */
    int terminals[2]; /* covered, and not */
} Map;

static const char *id_prefix(const Map *map)
{
    return map->style->id ? map->style->id : "";
}

static bool colours_ground(const Map *map)
{
    return map->layer.kind == LAYER_HEAT;
}

/* True if the colours stand for kinds, and not for a figure. */
static bool is_lettered(const Map *map)
{
    return map->layer.kind == LAYER_GROUPS || map->layer.kind == LAYER_CHANNEL;
}

static int widest_first(const void *left, const void *right)
{
    const LabelSite *a = left;
    const LabelSite *b = right;
    return a->width_deg != b->width_deg ? (a->width_deg < b->width_deg ? 1 : -1)
                                        : a->beam - b->beam;
}

static void include_footprint(Map *map, const Footprint *footprint)
{
    for (int i = 0; i < footprint->count; i++) {
        svg_earth_include(&map->earth, footprint->points[i]);
    }
}

static bool lay_out(Map *map)
{
    const Scenario *scenario = map->scenario;
    const Orbit *orbit = &scenario->parameters.orbit;
    Footprint footprint;
    svg_earth_init(&map->earth, orbit, map->style->ground);
    if (map->style->whole_disc || scenario->beam_count == 0) {
        footprint_of_horizon(&footprint, orbit, 0);
        include_footprint(map, &footprint);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (!job_continue(map->job, "map", 0.3 * beam / scenario->beam_count, map->error)) {
            return false;
        }
        map->spots[beam] =
            (LabelSite){.beam = beam, .width_deg = scenario_beam_width_deg(scenario, beam)};
        footprint_of_beam(&footprint, map->style->contour, scenario, beam);
        include_footprint(map, &footprint);
        svg_earth_include(&map->earth, scenario->beams[beam].place);
    }
    qsort(map->spots, (size_t)scenario->beam_count, sizeof *map->spots, widest_first);
    svg_earth_fit(&map->earth, room);
    return true;
}

static void place_label(const Map *map, const Footprint *footprint, LabelSite *spot)
{
    Pixel corners[MAX_FOOTPRINT_POINTS];
    for (int i = 0; i < footprint->count; i++) {
        corners[i] = svg_earth_pixel(&map->earth, footprint->points[i]);
    }
    double area = 0;
    Pixel moment = {0, 0};
    for (int i = 0; i < footprint->count; i++) {
        const Pixel a = corners[i];
        const Pixel b = corners[(i + 1) % footprint->count];
        const double cross = a.x * b.y - b.x * a.y;
        area += cross;
        moment = (Pixel){moment.x + (a.x + b.x) * cross, moment.y + (a.y + b.y) * cross};
    }
    if (fabs(area) > 1) {
        spot->middle = (Pixel){moment.x / (3 * area), moment.y / (3 * area)};
        spot->clearance = INFINITY;
    }
    for (int i = 0; i < footprint->count; i++) {
        spot->clearance = fmin(spot->clearance,
                               hypot(corners[i].x - spot->middle.x, corners[i].y - spot->middle.y));
    }
}

/* Labels keep to the cells, since footprints overlap. */
static bool draw_beams(Map *map)
{
    Contour cell;
    contour_of_cell(&cell, &map->scenario->parameters);
    const Scenario *scenario = map->scenario;
    text_format(map->out,
                "<g id=\"%sbeams\" fill-opacity=\"" FILL_OPACITY "\" stroke=\"%s\" "
                "stroke-width=\"%g\">\n",
                id_prefix(map),
                isnan(map->style->contour->down_db) && scenario_is_planned(scenario)
                    ? "#fff"
                    : SVG_FAINT_INK,
                scenario->beam_count > 500 ? 0.3 : 0.8);
    for (int i = 0; i < scenario->beam_count; i++) {
        if (!job_continue(map->job, "map", 0.3 + 0.7 * i / scenario->beam_count, map->error)) {
            return false;
        }
        LabelSite *spot = &map->spots[i];
        const Tint tint = map->layer.paints[spot->beam].tint;
        Footprint footprint;
        footprint_of_beam(&footprint, &cell, scenario, spot->beam);
        place_label(map, &footprint, spot);
        footprint_of_beam(&footprint, map->style->contour, scenario, spot->beam);
        const bool clear = colours_ground(map) && map->layer.paints[spot->beam].symbol == '\0';
        text_format(map->out, "<path fill=\"%s\"%s d=\"", clear ? "none" : svg_colour(tint),
                    clear               ? " pointer-events=\"all\""
                    : tint == TINT_NONE ? " stroke=\"#98a1ac\""
                                        : "");
        svg_earth_trace(&map->earth, &footprint, map->out);
        text_add(map->out, "\"><title>");
        svg_escape(map->out, scenario->beams[spot->beam].name);
        text_add(map->out, "</title></path>\n");
    }
    text_add(map->out, "</g>\n");
    return true;
}

/* The largest size at which a line of `height` times the clearance fits the spot. */
static double font_for(const LabelSite *spot, const char *string, double height)
{
    return fmin(fmin(SVG_FONT, height * spot->clearance),
                1.8 * spot->clearance / fmax(svg_text_width(string), 1));
}

static void draw_line_of_label(Text *out, Pixel middle, double font, bool bold, const char *string)
{
    char attributes[64];
    snprintf(attributes, sizeof attributes, "font-size=\"%.1f\"%s", font,
             bold ? " font-weight=\"bold\"" : "");
    if (*string && font >= LEAST_FONT) {
        svg_text(out, (Pixel){middle.x, middle.y + 0.36 * font}, attributes, string);
    }
}

/* True if a narrower beam's label would be overwritten. */
static bool is_crowded(const Map *map, int index)
{
    const LabelSite *spot = &map->spots[index];
    for (int i = map->scenario->beam_count - 1; map->spots[i].width_deg < spot->width_deg; i--) {
        const LabelSite *other = &map->spots[i];
        if (hypot(other->middle.x - spot->middle.x, other->middle.y - spot->middle.y) <
            other->clearance + fmin(spot->clearance / 2, SVG_FONT)) {
            return true;
        }
    }
    return false;
}

/* What says the same as the beam's colour: its symbol, or its value if there is room and that is
 * what the colour stands for. */
static NumberText note_of(const Map *map, int beam, bool roomy)
{
    const Paint *paint = &map->layer.paints[beam];
    NumberText note = {{(char)(paint->tint == TINT_NONE ? '\0' : paint->symbol)}};
    if (*note.text && roomy && !is_lettered(map) && *paint->value) {
        snprintf(note.text, sizeof note.text, "%s", paint->value);
    }
    return note;
}

/* The size at which the name fits over the note. */
static double two_line_font(const Map *map, const LabelSite *spot)
{
    return fmin(font_for(spot, map->scenario->beams[spot->beam].name, LINE_OF_TWO),
                font_for(spot, note_of(map, spot->beam, true).text, LINE_OF_TWO));
}

static void draw_label(const Map *map, const LabelSite *spot, bool with_name)
{
    const char *name = map->scenario->beams[spot->beam].name;
    const bool roomy = with_name && two_line_font(map, spot) >= LEAST_FONT;
    const NumberText text = note_of(map, spot->beam, roomy);
    const char *note = text.text;
    const Pixel at = spot->middle;
    if (*note && roomy) {
        const double name_font = font_for(spot, name, LINE_OF_TWO);
        const double note_font = font_for(spot, note, LINE_OF_TWO);
        draw_line_of_label(map->out, (Pixel){at.x, at.y - 0.55 * name_font}, name_font, false,
                           name);
        draw_line_of_label(map->out, (Pixel){at.x, at.y + 0.55 * note_font}, note_font, true, note);
    } else {
        const char *line = *note && (!with_name || is_lettered(map)) ? note : name;
        draw_line_of_label(map->out, at, font_for(spot, line, LINE_OF_ONE),
                           line == note && with_name, line);
    }
}

/* Unless most beams have room for their names, all show only the note that explains the colour.
 * A pale copy underneath keeps the labels clear of coasts and terminals. */
static void draw_labels(Map *map)
{
    const int count = map->scenario->beam_count;
    int roomy = 0;
    for (int i = 0; i < count; i++) {
        roomy += two_line_font(map, &map->spots[i]) >= LEAST_FONT + 1;
    }
    map->named = roomy >= 0.7 * count;
    text_format(map->out,
                "<use xlink:href=\"#%slabels\" stroke=\"#fff\" stroke-width=\"2.2\" "
                "opacity=\"0.55\"/>\n<g id=\"%slabels\" text-anchor=\"middle\">\n",
                id_prefix(map), id_prefix(map));
    for (int i = 0; i < count; i++) {
        if (map->spots[i].clearance * LINE_OF_ONE >= LEAST_FONT && !is_crowded(map, i)) {
            draw_label(map, &map->spots[i], map->named);
        }
    }
    text_add(map->out, "</g>\n");
}

static bool is_in_frame(const Map *map, Pixel at)
{
    const PixelBox frame = map->earth.frame;
    return at.x > frame.left && at.x < frame.right && at.y > frame.top && at.y < frame.bottom;
}

static void add_terminal(Text *out, Pixel at, bool uncovered)
{
    text_format(out, "M%.1f,%.1f%s", at.x, at.y,
                uncovered ? "m-1.6,-1.6l3.2,3.2m0,-3.2l-3.2,3.2" : "h0.1");
}

/* One mark of each kind to a small square, so that a million terminals make no larger a file. */
static bool draw_terminals(Map *map)
{
    enum { SIDE = SVG_WIDTH / DOT_PITCH };
    const Terminal *terminals = shared_items(map->scenario->terminals);
    const int count = shared_count(map->scenario->terminals);
    Serving serving = {0};
    Text marks[2] = {0};
    bool(*drawn)[2] = array_new((size_t)SIDE * SIDE, sizeof *drawn);
    const bool ok = (drawn || FAIL_MEMORY(map->error)) &&
                    (count == 0 || serving_init(&serving, map->scenario, map->error));
    for (int i = 0; ok && i < count; i++) {
        const Place place = terminals[i].place;
        const bool uncovered = serving_find(&serving, place) < 0;
        const Pixel at = svg_earth_pixel(&map->earth, place);
        map->terminals[uncovered]++;
        if (is_in_frame(map, at) &&
            (map->style->ground || look_from(&map->earth.orbit, place).elevation_deg >= 0)) {
            bool *done = &drawn[(int)at.y / DOT_PITCH * SIDE + (int)at.x / DOT_PITCH][uncovered];
            if (!*done) {
                add_terminal(&marks[uncovered], at, uncovered);
            }
            *done = true;
        }
    }
    for (int uncovered = 0; uncovered < 2; uncovered++) {
        if (marks[uncovered].length > 0) {
            text_format(map->out, "<path %s d=\"%s\"/>\n",
                        uncovered ? UNCOVERED_STYLE : COVERED_STYLE, marks[uncovered].bytes);
        }
        map->out->failed |= marks[uncovered].failed;
        text_free(&marks[uncovered]);
    }
    free(drawn);
    serving_free(&serving);
    return ok;
}

/* At most `font` large, and smaller if it would run off the page. */
static void legend_text(Text *out, Pixel at, double font, const char *attributes, const char *text)
{
    char all[96];
    snprintf(all, sizeof all, "font-size=\"%.1f\"%s",
             fmin(font, (SVG_WIDTH - 4 - at.x) / fmax(svg_text_width(text), 1)), attributes);
    svg_text(out, at, all, text);
}

/* Writes a row's text, and returns the baseline of the next. */
static double legend_row(Text *out, double y, const char *text)
{
    legend_text(out, (Pixel){LEGEND_LEFT + SWATCH_WIDTH + 8, y}, 11.5, "", text);
    return y + LEGEND_ROW;
}

/* The layer's title, on two lines if it is long. */
static double draw_heading(const Map *map, double y)
{
    enum { LONGEST_LINE = 28 };
    char heading[sizeof map->layer.title];
    snprintf(heading, sizeof heading, "%s", map->layer.title);
    heading[0] = (char)toupper((unsigned char)heading[0]);
    char *space = strlen(heading) > LONGEST_LINE ? memrchr(heading, ' ', LONGEST_LINE) : NULL;
    if (space) {
        *space = '\0';
        legend_text(map->out, (Pixel){LEGEND_LEFT, y}, SVG_FONT, " font-weight=\"bold\"", heading);
        y += SVG_FONT + 3;
    }
    legend_text(map->out, (Pixel){LEGEND_LEFT, y}, SVG_FONT, " font-weight=\"bold\"",
                space ? space + 1 : heading);
    return y + LEGEND_ROW;
}

static double draw_entries(const Map *map, double y)
{
    const Layer *layer = &map->layer;
    for (const LegendEntry *entry = layer->legend; entry < layer->legend + layer->legend_count;
         entry++) {
        const bool of_ground = colours_ground(map) && !entry->exceptional;
        char attributes[96];
        if (!legend_shows(entry)) {
            continue;
        }
        snprintf(attributes, sizeof attributes,
                 "fill=\"%s\" fill-opacity=\"%s\" stroke=\"#98a1ac\"", svg_colour(entry->tint),
                 of_ground ? SVG_HEAT_OPACITY : FILL_OPACITY);
        svg_box(map->out, (PixelBox){LEGEND_LEFT, y - 12, LEGEND_LEFT + SWATCH_WIDTH, y + 4},
                attributes);
        svg_text(map->out, (Pixel){LEGEND_LEFT + SWATCH_WIDTH / 2.0, y},
                 "font-size=\"11\" font-weight=\"bold\" text-anchor=\"middle\"",
                 entry->tint == TINT_NONE || of_ground || (map->named && !is_lettered(map))
                     ? ""
                     : entry->symbols);
        legend_row(map->out, y, entry->text);
        if (*entry->detail) {
            y += DETAIL_ROW;
            legend_text(map->out, (Pixel){LEGEND_LEFT + SWATCH_WIDTH + 8, y}, 10,
                        " fill=\"" SVG_FAINT_INK "\"", entry->detail);
        }
        y += LEGEND_ROW;
    }
    return *layer->note ? legend_row(map->out, y, layer->note) : y;
}

/* What the page must have room for, with the rows under the entries. */
static double legend_bottom(const Layer *layer)
{
    enum { OTHER_ROWS = 10 };
    double y = room.top + OTHER_ROWS * LEGEND_ROW;
    for (int i = 0; i < layer->legend_count; i++) {
        y += legend_shows(&layer->legend[i]) *
             (LEGEND_ROW + (*layer->legend[i].detail ? DETAIL_ROW : 0));
    }
    return y;
}

static bool shows_elevation(const Map *map, double elevation_deg)
{
    Footprint curve;
    footprint_of_horizon(&curve, &map->earth.orbit, elevation_deg);
    bool shows = false;
    for (int i = 0; i < curve.count; i++) {
        shows |= is_in_frame(map, svg_earth_pixel(&map->earth, curve.points[i]));
    }
    return shows;
}

static void draw_legend(const Map *map)
{
    Text *out = map->out;
    char text[48];
    double y = draw_entries(map, draw_heading(map, room.top + 10)) + LEGEND_ROW / 2.0;
    for (int uncovered = 0; uncovered < 2; uncovered++) {
        if (map->terminals[uncovered] > 0) {
            text_format(out, "<path %s d=\"", uncovered ? UNCOVERED_STYLE : COVERED_STYLE);
            add_terminal(out, (Pixel){LEGEND_LEFT + SWATCH_WIDTH / 2.0, y - 4}, uncovered);
            text_add(out, "\"/>\n");
            snprintf(text, sizeof text, "%d terminal%s %s", map->terminals[uncovered],
                     plural(map->terminals[uncovered]), uncovered ? "uncovered" : "covered");
            y = legend_row(out, y, text);
        }
    }
    snprintf(text, sizeof text, "elevation %g\u00b0", map->scenario->parameters.min_elevation_deg);
    for (int horizon = 0; horizon < 2; horizon++) {
        if (!shows_elevation(map, horizon ? 0 : map->scenario->parameters.min_elevation_deg)) {
            continue;
        }
        text_format(out, "<path %s d=\"M%d,%.1fh%d\"/>",
                    horizon ? SVG_HORIZON_STYLE : SVG_ELEVATION_STYLE, LEGEND_LEFT, y - 4,
                    SWATCH_WIDTH);
        y = legend_row(out, y, horizon ? "horizon" : text);
    }
    const double down_db = map->style->contour->down_db;
    snprintf(text, sizeof text, "Beams at \u2212%g dB", down_db);
    text_add(out, "<g font-size=\"10.5\" fill=\"" SVG_FAINT_INK "\">\n");
    svg_text(out, (Pixel){LEGEND_LEFT, y + 6}, "", isnan(down_db) ? "Beams as their cells" : text);
    svg_text(out, (Pixel){LEGEND_LEFT, y + 21}, "", "Outlines: Natural Earth");
    text_add(out, "</g>\n");
}

static bool draw(Map *map)
{
    Text *out = map->out;
    const PixelBox frame = map->earth.frame;
    svg_begin(out, fmax(frame.bottom + 60, legend_bottom(&map->layer)), frame, map->style->title,
              map->style->id);
    svg_subtitle(out, frame, map->style->subtitle);
    svg_clip(out, map->style->id);
    if (!svg_earth_draw_under(&map->earth, out, map->error) ||
        (colours_ground(map) &&
         !svg_heat_draw(&map->earth, &map->layer, map->model, map->job, out, map->error)) ||
        !draw_beams(map) ||
        !svg_earth_draw_over(&map->earth, map->scenario->parameters.min_elevation_deg, out,
                             map->error) ||
        !draw_terminals(map)) {
        return false;
    }
    if (!colours_ground(map) || map->scenario->beam_count <= MOST_NAMES_ON_HEAT) {
        draw_labels(map);
    }
    text_add(out, "</g>\n");
    svg_earth_draw_axes(&map->earth, out);
    draw_legend(map);
    svg_end(out);
    return true;
}

bool svg_map(const Scenario *scenario, const Model *model, const SvgMapStyle *style, const Job *job,
             Text *out, Error *error)
{
    Map map = {.scenario = scenario,
               .model = model,
               .style = style,
               .job = job,
               .out = out,
               .error = error};
    const LayerRequest request = {style->layer, scenario,       model,         NULL,
                                  style->beam,  style->channel, style->chosen, style->selection};
    map.spots = NEW_ARRAY(LabelSite, scenario->beam_count);
    const bool ok = (map.spots || FAIL_MEMORY(error)) && layer_make(&map.layer, &request, error) &&
                    lay_out(&map) && draw(&map);
    layer_free(&map.layer);
    free(map.spots);
    return ok;
}
