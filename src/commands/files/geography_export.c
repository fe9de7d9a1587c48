#include "geography.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/gis/geojson.h"
#include "beamplan/format/gis/gxt.h"
#include "beamplan/format/svg/svg.h"
#include "beamplan/format/svg/svg_map.h"
#include "beamplan/shell/report.h"

#include <string.h>

typedef enum { SUBJECT_MAP, SUBJECT_PLOT } Subject;

/* Writes `text` if it was `made`, says that it holds `what`, and frees it. */
static bool deliver(const Call *call, bool made, Text *text, const char *what)
{
    const char *name = call->arguments[0];
    if (strcmp(name, "-") != 0) {
        result_text(call->result, "file", name);
        result_say(call->result, "Wrote %s to %s.", what, name);
    }
    const bool ok = made && call_write(call, name, text);
    text_free(text);
    return ok;
}

static bool deliver_beams(const Call *call, bool made, Text *text, const Contours *contours)
{
    const int beams = call->scenario->beam_count;
    Text what = {0};
    text_format(&what, "%d beam%s", beams, plural(beams));
    for (int i = 0; i < contours->count && !isnan(contours->items[i].down_db); i++) {
        text_format(&what, "%s-%g%s", i == 0 ? " at " : ", ", contours->items[i].down_db,
                    i == contours->count - 1 ? " dB" : "");
    }
    result_integer(call->result, "beams", beams);
    const bool ok = deliver(call, made, text, text_string(&what));
    text_free(&what);
    return ok;
}

/* The cell, or the footprints of level=, which are at 3 dB unless it says otherwise. */
static bool call_shapes(const Call *call, bool cell_is_usual, Contours *contours)
{
    const bool cell = call_choice(call, "shape", cell_is_usual && !call_has(call, "level")) == 1;
    if (!cell) {
        return call_contours(call, (const double[]){3}, 1, contours);
    }
    contours->count = 1;
    contour_of_cell(&contours->items[0], &call->scenario->parameters);
    return !call_has(call, "level") ||
           FAIL(call->error, "a cell has no level; leave out level= or shape=cell");
}

/* An unplanned network needs no model, which on a large one costs far more than the export. */
static bool model_if_planned(const Call *call, const Model **model)
{
    const bool planned = scenario_is_planned(call->scenario);
    *model = planned ? call_model(call) : NULL;
    return !planned || *model;
}

bool geography_export_geojson(Call *call)
{
    Contours contours;
    const Model *model;
    if (!call_shapes(call, false, &contours) || !model_if_planned(call, &model)) {
        return false;
    }
    Text text = {0};
    const bool made = geojson_write(call->scenario, model, contours.items, contours.count,
                                    &call->session->job, &text, call->error);
    return deliver_beams(call, made, &text, &contours);
}

bool geography_export_gxt(Call *call)
{
    static const double usual_db[] = {2, 4, 6, 10, 20};
    Contours contours;
    if (call->scenario->beam_count == 0) {
        return FAIL(call->error, "there are no beams, and a GXT file takes at least one");
    }
    if (!call_contours(call, usual_db, COUNT_OF(usual_db), &contours)) {
        return false;
    }
    const GxtHeading heading = {.satellite =
                                    call_text(call, "satellite", call->session->origin.name),
                                .administration = call_text(call, "adm", "XXX"),
                                .direction = contours.direction,
                                .contours = contours.items,
                                .contour_count = contours.count};
    Text text = {0};
    int bare;
    const bool made =
        gxt_write(call->scenario, &heading, &call->session->job, &text, &bare, call->error);
    if (bare > 0) {
        result_warn(
            call->result,
            "every contour of %d beam%s lies beyond the horizon; add a level nearer the peak", bare,
            plural(bare));
    }
    return deliver_beams(call, made, &text, &contours);
}

static bool export_plot(const Call *call)
{
    const Plot *plot = &call->session->last_plot;
    for (const Option *option = call->command->options; option->name; option++) {
        if (call_has(call, option->name) && strcmp(option->name, "title") != 0) {
            return FAIL(call->error, "%s= is for the map; a plot takes only title=", option->name);
        }
    }
    if (plot->series_count == 0) {
        return FAIL(call->error, "there is no plot yet; make one with a command such as 'pattern', "
                                 "'footprint' or 'sweep'");
    }
    Text text = {0};
    svg_plot(plot, call_text(call, "title", plot->title), &text);
    return deliver(call, true, &text, "the plot");
}

static bool call_shading(const Call *call, SvgMapStyle *style)
{
    const int channels = channel_count(&call->scenario->parameters);
    const bool chosen = call_has(call, "channel");
    style->shading = (Shading)call_choice(call, "layer", chosen ? SHADE_CHANNEL : SHADE_GROUPS);
    style->channel = call_integer(call, "channel", 0);
    if (chosen != (style->shading == SHADE_CHANNEL)) {
        return FAIL(call->error, "channel= and layer=channel go together");
    }
    return style->channel < channels ||
           FAIL(call->error, "there is no channel %d; they run from 0 to %d", style->channel,
                channels - 1);
}

static void describe_network(const Scenario *scenario, const Model *model, Text *out)
{
    const double longitude_deg = scenario->parameters.orbit.longitude_deg;
    text_format(out, "Satellite at %g\u00b0%s: %d beam%s, ", fabs(longitude_deg),
                longitude_deg < 0 ? "W" : "E", scenario->beam_count, plural(scenario->beam_count));
    if (model) {
        const Figures figures = figures_of_plan(model);
        report_headline(&figures, out);
    } else {
        text_add(out, "not yet planned");
    }
}

static bool export_map(const Call *call)
{
    Contours contours;
    SvgMapStyle style = {.title = call_text(call, "title", call->session->origin.name),
                         .ground =
                             call_choice(call, "projection", (int)call->session->view.projection) ==
                             PROJECTION_GROUND,
                         .whole_disc = call_choice(call, "extent", 0) == 1,
                         .contour = &contours.items[0]};
    const Model *model;
    if (!call_shading(call, &style) || !call_shapes(call, true, &contours) ||
        !model_if_planned(call, &model)) {
        return false;
    }
    if (contours.count > 1) {
        return FAIL(call->error, "the map takes one level; 'footprint' plots several");
    }
    Text subtitle = {0};
    Text text = {0};
    describe_network(call->scenario, model, &subtitle);
    style.subtitle = text_string(&subtitle);
    const bool made =
        svg_map(call->scenario, model, &style, &call->session->job, &text, call->error);
    text.failed |= subtitle.failed;
    text_free(&subtitle);
    return deliver(call, made, &text, "the map");
}

bool geography_export_svg(Call *call)
{
    const bool plot = call->count > 1 && call_argument_choice(call, 1) == SUBJECT_PLOT;
    return plot ? export_plot(call) : export_map(call);
}
